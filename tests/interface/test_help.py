"""The help describes every command and every option in whole sentences."""

import re

import pytest
import typer
from helpers import cli

from condsize.cli.app import app

COMMANDS = typer.main.get_command(app).commands


def is_sentence(text):
    return bool(re.fullmatch(r"[A-Z]\S* \S+ \S+ .*\.", text or "", re.DOTALL))


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_has_a_summary_a_description_and_help_for_each_option(name):
    command = COMMANDS[name]
    summary, _, description = command.help.partition("\n\n")
    assert is_sentence(summary)
    assert is_sentence(description)
    assert not [each.name for each in command.params if not each.hidden and not is_sentence(each.help)]


def test_the_main_help_names_the_kinds_of_unit_and_gives_each_summary_in_full():
    text = re.sub(r"-\n\s*", "-", cli("--help").out)  # the terminal's lines may break after a hyphen
    text = " ".join(text.split())
    assert not [word for word in ("shell-and-tube", "inside", "reflux", "air-cooled", "mixture") if word not in text]
    assert not [name for name, command in COMMANDS.items() if f"{name} {command.short_help}" not in text]
