"""The command line follows the conventions of `lua`."""

import os
import pathlib
import pty
import re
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

    def test_the_manual_has_every_flag(self):
        docs = pathlib.Path(__file__).resolve().parents[2] / "docs"
        flags = re.findall(r"(?<= )--?[a-z]+", run("--help")[1])
        self.assertIn("--quiet", flags)
        for page in ("polywg.1", "prompt.md"):
            words = re.findall(r"[-\w]+", (docs / page).read_text().replace("\\-", "-"))
            self.assertEqual(set(flags) - set(words), set(), page)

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

    def test_a_solve_warns_of_round_off(self):
        code = """wg.solve{ mesh = wg.mesh.rectangle{ n = 4, to = {1, 1e-6} },
            dirichlet = { left = 0, right = 1 } }"""
        status, _, errors = run("-e", code)
        self.assertEqual(status, 0)
        self.assertIn("warning: round-off may leave", errors)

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

    def test_threads_change_no_error(self):
        code = """local calls = 0
            wg.solve{ mesh = wg.mesh.rectangle{ n = 100 }, source = function(x, y)
              calls = calls + 1
              return y < 0.7 and 1 or error('after ' .. calls .. ' calls')
            end }"""
        (result,) = {run("-e", code, env={**os.environ, "OMP_NUM_THREADS": n}) for n in "124"}
        self.assertIn("after 98001 calls", result[2])

    def test_blas_starts_no_threads_of_its_own(self):
        code = """wg.solve{ mesh = wg.mesh.box{ n = 6 }, source = 1, solver = "direct" }
            io.write(io.open '/proc/self/status':read 'a':match 'Threads:%s*(%d+)')"""
        unset = {k: v for k, v in os.environ.items() if not k.endswith("_NUM_THREADS")}
        self.assertLessEqual(int(run("-e", code, env=unset)[1]), len(os.sched_getaffinity(0)))

    def test_scripts_as_editors_save_them(self):
        script = "-- é\nprint(wg.solve{ mesh = wg.mesh.box{}, dirichlet = [[1 +\n 2.5]] }:integral() // 1)"
        for text in [script.replace("\n", "\r\n"), script.replace(" ", "\t") + "\n\n"]:
            for encoding in ["utf-8", "utf-8-sig"]:
                pathlib.Path("saved.lua").write_bytes(text.encode(encoding))
                self.assertEqual(run("saved.lua"), (0, "3.0\n", ""))
        pathlib.Path("saved.lua").write_bytes(script.encode("utf-16"))
        self.assertEqual(
            run("saved.lua"), (1, "", "polywg: saved.lua is in UTF-16, and Lua reads only UTF-8\n")
        )

    def test_a_decimal_comma_changes_no_result(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", "./comma"], check=True)
        code = """local mesh = wg.mesh.rectangle{ n = 2 }
            local problem = { exact = 'exp(0.5*x) + y^3.25', diffusion = 1.5 }
            local sol = wg.solve{ mesh = mesh, source = wg.manufactured(problem) }
            sol:write('u.vtk', { ascii = true })
            wg.space(mesh):assemble():write 'A.mtx'
            problem.meshes = { mesh, mesh:refine() }
            io.write(io.open 'u.vtk':read 'a', io.open 'A.mtx':read 'a',
              sol:sample{ from = {0, 0}, to = {1, 0.5} }:csv(), wg.convergence(problem):latex())"""
        comma = "assert(os.setlocale 'comma' and tostring(0.5) == '0,5')"
        plain = run("-e", code)
        self.assertEqual(plain[0], 0)
        self.assertEqual(run("-e", comma, "-e", code, env={**os.environ, "LOCPATH": "."}), plain)


unittest.main()
