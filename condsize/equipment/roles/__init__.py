"""The four roles that every kind of condenser fills, each as a base class with the usual answers.

``thermal`` covers heat transfer and the flow arrangement, ``sizing`` the sizes and limits, ``hardware`` the shell and
its nozzles, and ``advice`` the sentences that messages use. A kind subclasses them in the ``roles.py`` of its folder.
"""
