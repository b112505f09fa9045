"""`select`: the best standard unit for a duty, or the best tube for an existing shell."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.case.coolant.substance import is_air_cooled
from condsize.case.reader import Reader
from condsize.spec.spec import Spec
from condsize.spec.tables.cases import CaseTable
from condsize.spec.unused_tables import unused_table_notes
from condsize.studies.select.air_cooled import choose_air_cooler
from condsize.studies.select.cases import case_specs, read_enquiries
from condsize.studies.select.new_unit import choose_unit
from condsize.studies.select.retube import retube


def select_units(spec: Spec, cases: CaseTable | None = None) -> dict[str, Any]:
    specs = case_specs(spec, cases)
    with np.errstate(all="ignore"):
        if is_air_cooled(Reader(spec)):
            found = choose_air_cooler(specs)
        else:
            enquiries = read_enquiries(specs)
            found = retube(enquiries) if enquiries[0].retubing else choose_unit(enquiries)
    found["assumptions"] += [*(cases.notes if cases else ()), *unused_table_notes(spec, "select")]
    return found
