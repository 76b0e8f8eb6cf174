"""KaTeX in an embedded V8: LaTeX to MathML, in batches."""

import atexit
import json
import os
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from py_mini_racer import MiniRacer

MAX_CHARACTERS = 20_000
MAX_MATHML_CHARACTERS = 1_000_000
MAX_EXPANSIONS = 5_000
MAX_HEAP_BYTES = 256 * 2**20
MAX_BATCH_SECONDS = 10.0
BATCH_FORMULAS = 500

# Where the processor has protection keys, only the thread that started V8 may touch its heap, and freeing a context
# from any other is a segmentation fault.
_V8_FLAGS = ("--single-threaded", "--no-memory-protection-keys")

# Each call gets its own `macros`, so that one formula's \gdef cannot reach the next.
_RENDER = """
const console = {log() {}, warn() {}, error() {}};
function render(latex) {
  try {
    const markup = katex.renderToString(latex, {
      output: "mathml", displayMode: true, trust: false, strict: "ignore", macros: {}, maxSize: 50, maxExpand: %d,
      errorColor: "#cc0001"});
    // With `trust` off, KaTeX prints the name of a command such as \\href in this colour and drops its content.
    if (markup.includes('mathcolor="#cc0001"')) return [null, "Links, pictures and HTML are not allowed"];
    if (markup.length > %d) return [null, "The formula expands too far"];
    const start = markup.indexOf("<semantics>") + "<semantics>".length;
    return [markup.slice(start, markup.lastIndexOf("<annotation ")), null];
  } catch (error) {
    return [null, String(error.rawMessage || error.message).slice(0, 200)];
  }
}
"""
_MATH = '<math xmlns="http://www.w3.org/1998/Math/MathML">{}</math>'


class Rendering(NamedTuple):
    """Either the MathML of a formula or the reason why it has none."""

    mathml: str | None
    error: str | None


class _Engine:
    """The one V8 context of this process, made when first needed."""

    def __init__(self) -> None:
        self._context: MiniRacer | None = None
        self._lock = threading.Lock()

    def render(self, latexes: Sequence[str]) -> list[Rendering] | None:
        """None if the batch ran out of time or memory."""
        from py_mini_racer import JSEvalException

        with self._lock:
            if self._context is None:
                # mini-racer would adopt a notebook's running event loop and then refuse time limits.
                with ThreadPoolExecutor(1) as loopless:
                    self._context = loopless.submit(_start).result()
            try:
                rows = self._context.execute(f"{json.dumps(latexes)}.map(render)", timeout_sec=MAX_BATCH_SECONDS)
            except JSEvalException:
                self.close()
                return None
        return [Rendering(None, error) if error else Rendering(_MATH.format(body), None) for body, error in rows]

    def close(self) -> None:
        context, self._context = self._context, None
        if context is not None:
            context.close()

    def before_fork(self) -> None:
        """A context's threads do not survive a fork, and using or freeing it without them hangs."""
        self._lock.acquire()
        self.close()

    def after_fork(self) -> None:
        self._lock.release()


def _start() -> "MiniRacer":
    from py_mini_racer import MiniRacer, init_mini_racer

    init_mini_racer(flags=_V8_FLAGS, ignore_duplicate_init=True)
    context = MiniRacer()
    context.set_hard_memory_limit(MAX_HEAP_BYTES)
    for name in ("katex.min.js", "mhchem.min.js"):
        context.eval((files("kbc.math") / "vendor" / name).read_text(encoding="utf-8") + ";0")
    context.eval(_RENDER % (MAX_EXPANSIONS, MAX_MATHML_CHARACTERS))
    return context


_engine = _Engine()
atexit.register(_engine.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_engine.before_fork, after_in_parent=_engine.after_fork, after_in_child=_engine.after_fork
    )


def render(latexes: Sequence[str]) -> list[Rendering]:
    """Parse formulas as they are, with no repair."""
    fitting = [latex for latex in latexes if len(latex) <= MAX_CHARACTERS]
    done: dict[str, Rendering] = {}
    for start in range(0, len(fitting), BATCH_FORMULAS):
        batch = fitting[start : start + BATCH_FORMULAS]
        done.update(zip(batch, _render_batch(batch), strict=True))
    too_long = Rendering(None, f"The formula is longer than {MAX_CHARACTERS:,} characters")
    return [done.get(latex, too_long) for latex in latexes]


def _render_batch(batch: Sequence[str]) -> list[Rendering]:
    if (renderings := _engine.render(batch)) is not None:
        return renderings
    if len(batch) == 1:
        return [Rendering(None, "The formula needs too much time or memory")]
    return [rendering for latex in batch for rendering in _render_batch([latex])]
