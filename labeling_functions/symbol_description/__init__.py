"""Does this phrase describe this symbol?

Most functions match `c.pattern`, in which `S` is the symbol, `D` the phrase, `M` another formula, `E` a display
equation and `N` a number; articles and remarks in brackets are left out.
"""

from .apposition import *  # noqa: F403
from .lists import *  # noqa: F403
from .objections import *  # noqa: F403
from .verbs import *  # noqa: F403
