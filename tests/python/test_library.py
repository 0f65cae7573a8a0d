"""The libraries beside the program keep the promises of docs/embedding.md."""

import os
import pathlib
import re
import shutil
import subprocess
import sys
import unittest

BUILD = pathlib.Path(sys.argv.pop(1)).parent
ROOT = pathlib.Path(os.environ["POLYWG_ROOT"])
HEADERS = sorted((ROOT / "include/polywg").glob("*.h"))
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsyntax-only", f"-I{ROOT}/include"]
LINK = [f"-I{ROOT}/include", f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-lpolywg"]

# Every way to reach the standard streams or to end the process.
FORBIDDEN = re.compile(
    r"std(in|out|err)|(__)?v?printf(_chk)?|puts|putchar|perror|v?(warn|err)x?|error"
    r"|_?exit|_Exit|quick_exit|abort|__assert_fail"
)


def run(*command, text=None):
    done = subprocess.run(command, input=text, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def symbols(file, *options):
    lines = run("nm", "--portability", *options, BUILD / file).splitlines()
    return {line.split()[0].split("@")[0] for line in lines if line and not line.endswith(":")}


def declared():
    pattern = re.compile(r"^PWG_API [^(;]*?(\w+)\(", re.MULTILINE)
    return {name for header in HEADERS for name in pattern.findall(header.read_text())}


class Headers(unittest.TestCase):
    def test_each_stands_alone_in_c(self):
        run("cc", "-std=c11", "-xc", *STRICT, *HEADERS)

    @unittest.skipUnless(shutil.which("c++"), "there is no C++ compiler")
    def test_each_stands_alone_in_cpp(self):
        run("c++", "-std=c++11", "-xc++", *STRICT, *HEADERS)

    @unittest.skipUnless(shutil.which("c++"), "there is no C++ compiler")
    def test_cpp_links_every_function_through_the_one_header(self):
        uses = "".join(f"keep = reinterpret_cast<void (*)()>({name});" for name in declared())
        text = f"#include <polywg/polywg.h>\nvoid (*volatile keep)();\nint main() {{ {uses} }}"
        run("c++", "-xc++", "-", *LINK, text=text)


class Guide(unittest.TestCase):
    def setUp(self):
        page = (ROOT / "docs/embedding.md").read_text(encoding="utf-8")
        self.solve, self.adapt = re.findall(r"```c\n(.*?)```", page, re.DOTALL)

    def output_of(self, code):
        run("cc", "-Wall", "-Wextra", "-Werror", "-xc", "-", *LINK, "-o", "guide", text=code)
        return run("./guide")

    def test_its_program_needs_no_more_than_the_library(self):
        self.assertEqual(self.output_of(self.solve), "0.03514\n")  # the series sums to 0.0351443

    def test_its_adaptive_loop_ends_where_that_of_lua_does(self):
        call = "adapt(&mesh, 1, problem, 1e-5, 100000, &solution)"
        program = re.sub(r"pwg_solve\(.*?\)", call, self.solve).replace("%.5f", "%.14f")
        script = """local sol, history = wg.adapt{
          mesh = wg.mesh.rectangle{ n = 8, cells = "hexagon" }, source = 1, tolerance = 1e-5 }
        assert(history.converged and #history > 3)
        print(("%.14f"):format(sol:integral()))"""
        self.assertEqual(self.output_of(self.adapt + program), run(BUILD / "polywg", "-e", script))


class Symbols(unittest.TestCase):
    def test_the_shared_library_exports_what_the_headers_declare(self):
        self.assertEqual(symbols("libpolywg.so", "-D", "--defined-only"), declared())
        self.assertEqual({n for n in declared() if not n.startswith("pwg_")}, {"luaopen_polywg"})

    def test_the_archive_cannot_clash_with_a_host(self):
        names = symbols("libpolywg.a", "-g", "--defined-only")
        own = {name for name in names if not name.startswith(("pwg_inner_", "."))}
        self.assertEqual(own, declared())

    def test_the_module_uses_the_lua_that_loads_it(self):
        self.assertEqual(symbols("polywg.so", "-D", "--defined-only"), {"luaopen_polywg"})
        self.assertNotIn("liblua", run("objdump", "-p", BUILD / "polywg.so"))

    def test_nothing_prints_or_exits(self):
        imports = symbols("libpolywg.so", "-D", "--undefined-only")
        self.assertIn("calloc", imports)
        self.assertEqual({name for name in imports if FORBIDDEN.fullmatch(name)}, set())

    def test_the_only_mutable_globals_are_locks(self):
        table = run("objdump", "-t", BUILD / "libpolywg.a")
        pattern = r" O (?:\.bss|\.data(?!\.rel\.ro)|\*COM\*)\S*\s+\w+ (?:\.hidden )?(\S+)"
        names = {name for name in re.findall(pattern, table) if ".gomp_critical_" not in name}
        names.remove("pwg_inner_kernels")  # set once, as the library loads
        names -= {"mpi_job", "mpi_plugin"}  # MPI is started once for a process
        self.assertEqual({name for name in names if not name.endswith("_lock")}, set())


unittest.main()
