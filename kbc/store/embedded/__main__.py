"""Run by a lease's watcher when the lease's process has died without giving it back."""

import sys
from pathlib import Path

from kbc.store.embedded.folder import Folder
from kbc.store.embedded.lease import stop_if_unused

stop_if_unused(Folder(Path(sys.argv[1])))
