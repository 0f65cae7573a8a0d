"""The prompt and the display of progress, through a pseudo-terminal. Each step waits for output."""

import fcntl
import os
import pathlib
import pty
import re
import select
import signal
import struct
import subprocess
import sys
import tempfile
import termios
import time
import unittest

PROGRAM = sys.argv.pop(1)
ROOT = pathlib.Path(__file__).resolve().parents[2]
PATIENCE = 240
UP, LEFT, CTRL_A, CTRL_C, CTRL_D, CTRL_R = "\033[A", "\033[D", "\1", "\3", "\4", "\22"
ESCAPES = re.compile(r"\033(\[[0-9;?]*[A-Za-z@]|[78])|\r")
COLOUR = re.compile(r"\033\[[0-9;]*m")

# Minutes of work in the engine, in little memory, with no Lua code that Ctrl-C could stop instead.
LONG_SOLVE = (
    "wg.solve{ mesh = wg.mesh.rectangle{ n = 200 }, degree = 0, quadrature = 60,"
    " source = ('sin(%d*x*y) + '):rep(200):format(table.unpack(COUNT)) .. 1 }"
)
COUNT = "COUNT = {} for i = 1, 200 do COUNT[i] = i end"
WAIT = "repeat os.execute 'sleep 0.05' until io.open(os.getenv 'HOME' .. '/go')"
PROGRESS = r"wg\.solve, \d+ s: [a-z ]+"

MISSING = os.environ.get("POLYWG_MISSING", "").split()
needs_libedit = unittest.skipIf("libedit-dev" in MISSING, "built without libedit")


class Terminal:
    """The program on a terminal of its own. With `plain`, its output goes to a pipe."""

    def __init__(self, words, environment, plain):
        self.keys, device = pty.openpty()
        fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", 50, 200, 0, 0))
        self.screen, output = os.pipe() if plain else (os.dup(self.keys), os.dup(device))
        self.process = subprocess.Popen(
            [PROGRAM, *words],
            stdin=device,
            stdout=output,
            stderr=output,
            env=environment,
            start_new_session=True,
            preexec_fn=self.take_control,
        )
        os.close(device)
        os.close(output)
        self.raw, self.seen = b"", 0

    @staticmethod
    def take_control():
        fcntl.ioctl(0, termios.TIOCSCTTY, 0)
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.keys)
        os.close(self.screen)

    def text(self):
        return ESCAPES.sub("", self.raw.decode(errors="ignore"))

    def read(self, deadline):
        """False when the program has ended."""
        if not select.select([self.screen], [], [], max(deadline - time.monotonic(), 0))[0]:
            raise AssertionError(f"nothing more came after:\n{self.text()[-2000:]}")
        try:
            block = os.read(self.screen, 65536)
        except OSError:
            block = b""
        self.raw += block
        return bool(block)

    def expect(self, pattern):
        """The text from the end of the last match to the end of this one."""
        deadline, start = time.monotonic() + PATIENCE, self.seen
        while not (match := re.compile(pattern, re.M).search(self.text(), start)):
            if time.monotonic() > deadline or not self.read(deadline):
                raise AssertionError(f"no {pattern!r} in:\n{self.text()[start:][-2000:]}")
        self.seen = match.end()
        return match.string[start : self.seen]

    def send(self, keys):
        os.write(self.keys, keys.encode())

    def enter(self, keys):
        """What is printed between the line and the next prompt."""
        self.send(keys + "\r")
        return self.expect(r"^> ").partition("\n")[2][:-2].rstrip("\n")

    def finish(self):
        deadline = time.monotonic() + PATIENCE
        while self.read(deadline):
            pass
        return self.process.wait(PATIENCE)


class OnTerminal(unittest.TestCase):
    def setUp(self):
        home = tempfile.TemporaryDirectory()
        self.addCleanup(home.cleanup)
        self.home = pathlib.Path(home.name)

    def start(self, *words, plain=False, **variables):
        unwanted = ("NO_COLOR", "POLYWG_HISTORY", "EDITRC")
        environment = {name: text for name, text in os.environ.items() if name not in unwanted}
        environment |= {"HOME": str(self.home), "TERM": "xterm", "LC_ALL": "C", **variables}
        terminal = Terminal(words, environment, plain)
        self.addCleanup(terminal.close)
        return terminal

    def prompt(self, *words, **options):
        terminal = self.start(*words, **options)
        terminal.expect("^> ")
        return terminal


class Prompt(OnTerminal):
    def test_values_and_leaving(self):
        for leave in (CTRL_D, "exit\r"):
            terminal = self.prompt()
            self.assertEqual(terminal.enter("6 * 7, 'é∇', nil"), "42\té∇\tnil")
            self.assertEqual(terminal.enter("{ _, a = { 'b' } }"), '{ 42, a = { "b" } }')
            terminal.send(leave)
            self.assertEqual(terminal.finish(), 0)

    @needs_libedit
    def test_editing(self):
        terminal = self.prompt()
        self.assertEqual(terminal.enter(f"'aé∇'{LEFT}{LEFT}\177b{CTRL_A}'c' .. "), "cab∇")

    @needs_libedit
    def test_completion(self):
        terminal = self.prompt()
        terminal.enter('local grid = wg.me\t.rec\t{ n = 2, ce\t"tri\t }')
        self.assertEqual(terminal.enter("gri\t:inf\t().cel\t"), "8")
        terminal.send("grid:mark_\t")
        terminal.expect("mark_boundary +mark_region\n> grid:mark_")

    @needs_libedit
    def test_history(self):
        terminal = self.prompt()
        terminal.send("for i = 1, 2 do\r")
        terminal.expect("^>> ")
        terminal.enter("print(i * 111) end")
        terminal.enter("'last'")
        self.assertEqual(terminal.enter(UP), "last")
        self.assertEqual((self.home / ".polywg_history").stat().st_mode & 0o077, 0)
        later = self.prompt()
        self.assertEqual(later.enter(UP), "last")
        self.assertRegex(later.enter(UP + UP), "111\n222$")
        later.send(CTRL_R + "las\r")
        later.expect("^last\n")
        self.assertEqual(self.prompt(POLYWG_HISTORY="").enter(UP + "1"), "1")

    def test_help(self):
        text = self.prompt().enter("help(wg.solve)")
        for part in ("wg.solve{mesh, degree", "Options:", "dirichlet", "Example:"):
            self.assertIn(part, text)

    def test_a_pasted_example(self):
        example = (ROOT / "examples/poisson.lua").read_text()
        printed = subprocess.run([PROGRAM, "-"], input=example, capture_output=True, text=True)
        terminal = self.prompt()
        terminal.send(example + "sol:info().cells .. ' cells'\n")
        text = terminal.expect(r"\d+ cells$")
        self.assertIn("projected_l2", printed.stdout)
        self.assertIn(printed.stdout, text)
        self.assertNotIn("polywg:", text)

    def test_a_pasted_statement_goes_on_in_the_next_line(self):
        script = "local m = wg.mesh.box{}\n  -- finer\n\t:refine()\nm:info().cells\n  - 1000\n"
        terminal = self.prompt()
        terminal.send(script)
        terminal.expect("^(>+ )*-992\n")  # without libedit, the prompts come after the echo
        terminal = self.start("-i", "-e", WAIT, plain=True)
        terminal.send(script)
        echo = b""
        while not echo.endswith(b"1000\r\n"):
            echo += os.read(terminal.keys, 1000)
        (self.home / "go").touch()
        terminal.expect("-992\n")

    @needs_libedit
    def test_a_marked_paste_keeps_its_tabs(self):
        terminal = self.prompt()
        terminal.send("\033[200~local\tpri\t= #[[\r\twg.me\t]]\r\033[201~")
        terminal.expect("^>> (?s:.*)^> ")
        self.assertEqual(terminal.enter("pri, wg.ver\t == wg.version"), "7\ttrue")

    def test_errors(self):
        terminal = self.prompt()
        self.assertEqual(
            terminal.enter("local kept = 5 wg.solve{ degre = 1 }"),
            "polywg: stdin:1: wg.solve: unknown option 'degre' (did you mean 'degree'?)",
        )
        self.assertIn("unexpected symbol near '*'", terminal.enter("1 + * 2"))
        self.assertIn("overflow", terminal.enter("local function f() return 1 + f() end f()"))
        terminal.enter("table, load, type, pairs = 1, 2, 3, 4")
        self.assertEqual(terminal.enter("{ kept, load }"), "{ 5, 2 }")

    def test_colour(self):
        for refusal, coloured in (("", True), ("1", False)):
            terminal = self.prompt(NO_COLOR=refusal)
            terminal.enter("help 'sol:flux' warn 'a' error 'b'")
            self.assertEqual(bool(COLOUR.search(terminal.raw.decode())), coloured)


class CtrlC(OnTerminal):
    def test_drops_a_half_typed_entry(self):
        terminal = self.prompt()
        for _ in range(3):
            terminal.send("if true then\r")
            terminal.expect("^>> ")
            terminal.send("lost = 1 end")
            terminal.expect("lost = 1 end")
            terminal.send(CTRL_C)
            terminal.expect("^> ")
        self.assertEqual(terminal.enter("lost"), "nil")

    def test_stops_any_loop(self):
        loops = [
            "spin()",
            "while true do pcall(spin) end",
            "while true do xpcall(spin, function(e) return e .. 1 end) end",
            "coroutine.wrap(spin)()",
            "while true do coroutine.resume(coroutine.create(function() pcall(spin) end)) end",
            "coroutine.wrap(function() coroutine.wrap(type)(1) coroutine.wrap(spin)() end)()",
            "wg.solve{ mesh = wg.mesh.rectangle{}, source = spin }",
            "setmetatable({}, { __tostring = spin })",
            "do local _ <close> = setmetatable({}, { __close = tidy }) spin() end",
        ]
        for plain in (False, True):
            terminal = self.prompt(plain=plain)
            terminal.send("local n, closed = 0; local function tidy() closed = true end\r")
            terminal.send("function spin() n = n + 1 print 'GO' while true do end end\r")
            for loop in loops:
                terminal.send(loop + "\r")
                terminal.expect("GO\n")
                terminal.send(CTRL_C)
                self.assertIn("polywg: interrupted", terminal.expect("^> "), loop)
            terminal.send("n, closed\r")
            terminal.expect(f"{len(loops)}\ttrue$")

    def test_stops_a_solve(self):
        terminal = self.prompt("-i", "-e", COUNT)
        for turn in range(2):
            terminal.send(f"local before = {turn} + 10; sol = {LONG_SOLVE}\r")
            terminal.expect(PROGRESS)
            terminal.send(CTRL_C)
            self.assertIn("polywg: interrupted", terminal.expect("^> "))
            self.assertEqual(terminal.enter("before, sol"), f"{turn + 10}\tnil")
        again = "wg.solve{ mesh = wg.mesh.box{}, dirichlet = 3.5 }:integral() // 1"
        self.assertRegex(terminal.enter(again), r"3\.0$")

    def test_ends_a_script_by_the_signal(self):
        code = "log = io.open(os.getenv 'HOME' .. '/log', 'w') log:write 'kept' print 'GO' "
        terminal = self.start("-e", code + "while true do pcall(type, 1) end")
        terminal.expect("GO\n")
        terminal.send(CTRL_C)
        self.assertEqual(terminal.finish(), -signal.SIGINT)
        self.assertEqual((self.home / "log").read_text(), "kept")


class Progress(OnTerminal):
    # A second and a half on any machine.
    SLOW = """wg.solve{ mesh = wg.mesh.rectangle{}, source = function()
        slept = slept or os.execute 'sleep 1.5' return 1 end } warn 'odd' print 'done'"""

    def test_shows_the_stage_and_the_share(self):
        for variables in ({"NO_COLOR": "1"}, {"TERM": "dumb"}):
            terminal = self.start("-e", COUNT, "-e", LONG_SOLVE, **variables)
            terminal.expect(PROGRESS + r"\d+% \[[#.]+\]")
            terminal.send(CTRL_C)
            self.assertEqual(terminal.finish(), -signal.SIGINT)
            self.assertNotRegex(terminal.raw.decode(), COLOUR)

    def test_counts_rounds(self):
        code = f"""wg.evolve{{ mesh = wg.mesh.rectangle{{}}, initial = 1, time = 1, steps = 4,
            on_step = function(_, _, step) if step == 3 then {WAIT} end end }}"""
        self.start("-e", code).expect(r"wg\.evolve, \d+ s: step 3 of 4  50% \[#{10}\.{10}\]")
        code = f"""local mesh = wg.mesh.rectangle{{}}
            wg.convergence{{ meshes = {{ mesh, mesh }}, exact = 1, source = function() {WAIT} end }}"""
        self.start("-e", code).expect(r"wg\.convergence, \d+ s: mesh 1 of 2, [a-z]+")
        code = f"""wg.adapt{{ mesh = wg.mesh.rectangle{{}}, source = 1, max_steps = 3,
            on_step = function(_, row) if row.step == 2 then {WAIT} end end }}"""
        self.start("-e", code).expect(r"wg\.adapt, \d+ s: step 2, [a-z]+")

    def test_is_cleared_before_other_output(self):
        terminal = self.start("-e", self.SLOW.replace("slept =", WAIT + " slept ="), TERM="dumb")
        terminal.expect(PROGRESS)
        (self.home / "go").touch()
        self.assertEqual(terminal.finish(), 0)
        self.assertRegex(
            terminal.raw.decode(), r"s: [^\r]+\r\r +\rpolywg: warning: odd\r\ndone\r\n$"
        )

    def test_spares_a_line_that_the_script_has_begun(self):
        terminal = self.start("-e", COUNT + " io.write 'so far ' io.flush() " + LONG_SOLVE)
        terminal.expect("^so far " + PROGRESS)
        self.assertNotIn(b"\r", terminal.raw)

    def test_quiet(self):
        terminal = self.start("--quiet", "-e", self.SLOW)
        self.assertEqual((terminal.finish(), terminal.raw), (0, b"done\r\n"))

    def test_nothing_on_a_pipe(self):
        terminal = self.start("-e", self.SLOW, plain=True)
        self.assertEqual((terminal.finish(), terminal.raw), (0, b"polywg: warning: odd\ndone\n"))

    def test_verbose(self):
        code = "wg.solve{ mesh = wg.mesh.box{ n = 2 }, source = 1 } print 'done'"
        done = subprocess.run([PROGRAM, "--verbose", "-e", code], capture_output=True, text=True)
        self.assertEqual(done.stdout, "done\n")
        self.assertRegex(done.stderr, r"(?s)wg.solve: assembling\n.*wg.solve: done in [\d.]+ s\n$")


class StartUp(OnTerminal):
    def test_a_script_loads_nothing_of_the_prompt(self):
        code = """print(io.open '/proc/self/maps':read 'a':find 'libedit',
            package.loaded['polywg.pages'], package.loaded['polywg.prompt'])"""
        terminal = self.start("-e", code)
        self.assertEqual((terminal.finish(), terminal.text()), (0, "nil\tnil\tnil\n"))


unittest.main()
