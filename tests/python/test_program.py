"""The command line follows the conventions of `lua`."""

import os
import pathlib
import pty
import subprocess
import sys
import unittest

PROGRAM = sys.argv.pop(1)


def run(*words, text="", **options):
    done = subprocess.run(
        [PROGRAM, *words], input=text, capture_output=True, text=True, timeout=120, **options
    )
    return done.returncode, done.stdout, done.stderr


class Program(unittest.TestCase):
    def test_script_and_arguments(self):
        pathlib.Path("args.lua").write_text("#!polywg\nprint(arg[0], arg[-1], #arg, ...)")
        expected = (0, "args.lua\ta=1\t2\t-i\tb c\n", "")
        self.assertEqual(run("-e", "a=1", "args.lua", "-i", "b c"), expected)

    def test_code_runs_in_order_with_the_module_loaded(self):
        words = ("-e", "n = wg.mesh.box{n = 2}:info().cells", "-eprint(n, wg == require 'polywg')")
        self.assertEqual(run(*words), (0, "8\ttrue\n", ""))

    def test_standard_input(self):
        self.assertEqual(run("-", "one", text="print(...)"), (0, "one\n", ""))
        self.assertEqual(run(text="print(2)"), (0, "2\n", ""))

    def test_help_and_version(self):
        self.assertIn("usage: polywg", run("--help")[1])
        version = run("-e", "io.write(wg.version)")[1]
        self.assertTrue(run("--version")[1].startswith(f"polywg {version} (Lua 5.4"))

    def test_errors(self):
        pathlib.Path("bad.lua").write_text("\nwg.solve{ mesh = wg.mesh.box{}, degre = 1 }")
        message = "polywg: bad.lua:2: wg.solve: unknown option 'degre' (did you mean 'degree'?)\n"
        self.assertEqual(run("bad.lua"), (1, "", message))
        for words, text in [
            (["missing.lua"], "missing.lua"),
            (["--nope"], "unknown option '--nope'"),
            (["-e"], "a value must follow"),
            (["-e", "x = = 1"], "(command line):1:"),
            (["-e", "error{}"], "table value"),
        ]:
            status, output, errors = run(*words)
            self.assertEqual((status, output), (1, ""))
            self.assertIn(text, errors)

    def test_prompt_survives_errors_and_joins_lines(self):
        lines = "error 'oops'\nfor i = 1, 2 do\nn = n + i\nend\nn *\n10\n"
        status, output, errors = run("-e", "n = 1", "-i", text=lines)
        self.assertEqual((status, errors), (0, "polywg: stdin:1: oops\n"))
        self.assertIn("40\n", output)

    def test_a_terminal_gets_the_prompt(self):
        keyboard, terminal = pty.openpty()
        os.write(keyboard, b"6 * 7\n\x04")
        self.assertIn("> 42\n", run(text=None, stdin=terminal)[1])

    def test_threads_change_no_digit(self):
        code = """local sol = wg.solve{ mesh = wg.mesh.box{ n = 7, cells = 'wedge' },
            source = function(x, y) return x * y end, diffusion = '1 + z' }
            print(('%a %a'):format(sol:integral(), sol:errors{ exact = 'x' }.gradient))"""
        results = {run("-e", code, env={**os.environ, "OMP_NUM_THREADS": n}) for n in "124"}
        self.assertEqual([status for status, _, _ in results], [0])


unittest.main()
