"""`python -m tests.benchmarks [solvers] [studies] [files] [manuals] [service] [window] [diagrams]`.

It exits with 1 if a goal is missed.
"""

import os
import sys
import tempfile
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the program does

from tests.benchmarks import block_diagrams, files, manuals, measure, service, solvers, studies

with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
    os.environ["MSIL_DATA_DIR"] = folder
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    chosen = sys.argv[1:] or ["solvers", "studies", "files", "manuals", "service", "window", "diagrams"]
    if "solvers" in chosen:
        solvers.run()
    if "studies" in chosen:
        studies.run(Path(folder))
    if "files" in chosen:
        files.run(Path(folder))
    if "manuals" in chosen:
        manuals.run(Path(folder))
    if "service" in chosen:
        service.run(Path(folder))
    if "diagrams" in chosen:
        block_diagrams.run()
    if "window" in chosen:
        from tests.benchmarks import window

        window.run(Path(folder))
sys.exit(bool(measure.missed))
