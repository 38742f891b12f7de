"""Design lives from fatigue tests on concrete, with run-outs and confidence bounds.

The package has two halves.

The book's helper works on arrays. It holds the statistics (`fit_life`, `fit_curve`, `fit_models`,
`compare_groups` and `plan_tests`), the papers' methods (`literature`), the design rules (`rules`),
the figures (`plots`), the papers' data (`load_specimens`) and the audit of a chapter (`book`).

The tool builds on that half to work on your own file. `read_specimens` reads it, `analyse` gives
its design lives, and `write_report` writes them out. The command and the page do the same,
and also give `literature.tables` for a file.
"""

import lazy_loader

# The names of __init__.pyi are imported at first use. SciPy and pandas take a second to load,
# which the command should not spend before it can show its help or catch Ctrl-C.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
