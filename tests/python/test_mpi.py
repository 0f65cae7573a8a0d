"""The program under a real mpirun, on this machine alone."""

import os
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from solution_files import components, integral, sizes
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

PROGRAM = Path(sys.argv.pop(1))
ANSWERS = Path(__file__).resolve().parents[1] / "mpi/answers.lua"
SECONDS = 240  # to tell a hang from a busy machine

ENVIRONMENT = {
    **os.environ,
    "OMP_NUM_THREADS": "1",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_plm": "isolated",
    "OMPI_MCA_mpi_yield_when_idle": "1",
}
SQUARE = "local mesh = wg.mesh.rectangle{ n = 8 } "
SOLVED = SQUARE + "local sol = wg.solve{ mesh = mesh, source = 1 } "

if not (PROGRAM.with_name("polywg_petsc.so").exists() and shutil.which("mpirun")):
    print("there is no plug-in for MPI, or no mpirun: scripts/with-petsc provides both")
    sys.exit(1 if os.environ.get("POLYWG_NEEDS_MPI") else 77)


def run(ranks, *arguments, program=PROGRAM, **environment):
    """With 0 ranks there is no launcher."""
    launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", str(ranks)]
    command = ["timeout", "-k", "10", str(SECONDS), *(launcher if ranks else []), program]
    done = subprocess.run(
        [*command, *arguments],
        env={**ENVIRONMENT, **environment},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert done.returncode not in (124, 137), f"it hangs: {arguments}"
    return done


def output(ranks, *arguments, **environment):
    done = run(ranks, *arguments, **environment)
    assert done.returncode == 0, done.stderr
    return done.stdout


def answers(ranks, *solver):
    """The numbers under each name."""
    text, found = output(ranks, ANSWERS, *solver), {}
    for rank in range(ranks):
        assert Path(f"answers_{rank}.txt").read_text() == text, f"rank {rank} differs"
    for line in text.splitlines():
        name, value = line.split()
        found.setdefault(name.rpartition(".")[0], []).append(float(value))
    return found


def read(path):
    kinds = {"vtk": vtkUnstructuredGridReader, "vtu": vtkXMLUnstructuredGridReader}
    reader, complaints = kinds.get(path.split(".")[-1], vtkXMLPUnstructuredGridReader)(), []
    reader.AddObserver("ErrorEvent", lambda *_: complaints.append(path))
    reader.SetFileName(path)
    reader.Update()
    assert not complaints, complaints
    return reader.GetOutput()


class Answers(unittest.TestCase):
    def test_they_are_the_serial_ones_on_every_rank(self):
        serial = answers(0)
        self.assertGreater(len(serial), 100)
        for ranks, solver in [(1, ["petsc"]), (2, []), (3, []), (4, [])]:
            found = answers(ranks, *solver)
            self.assertEqual(found.keys(), serial.keys())
            for name in (name for name in serial if not name.endswith(".own")):
                error = max(abs(a - b) for a, b in zip(found[name], serial[name]))
                self.assertLessEqual(error, 1e-8 * max(map(abs, serial[name])), (ranks, name))

    def test_they_are_the_same_each_time(self):
        code = """
            for _, mesh in ipairs{ wg.mesh.rectangle{ n = 8 }, wg.mesh.box{ n = 6, cells = 'wedge' },
              wg.mesh.rectangle{ n = 24, cells = 'hexagon' } } do
              for _ = 1, 25 do
                local sol = wg.solve{ mesh = mesh, source = '1 + x', diffusion = '1 + x * y' }
                print(('%a %a %a'):format(sol:integral(), sol:info().residual, sol:balance()))
              end
            end"""
        for ranks in [3, 4]:
            found = set(output(ranks, "-e", code).splitlines())
            self.assertEqual(len(found), 3, (ranks, sorted(found)))

    def test_iterations_stay_level(self):
        code = """
            for _, family in ipairs{ {'rectangle', 'hexagon', 6}, {'box', 'wedge', 3} } do
              for _, factor in ipairs(family[1] == 'box' and {2, 3, 4, 5} or {1, 2, 4, 8}) do
                local mesh = wg.mesh[family[1]]{ cells = family[2], n = family[3] * factor }
                local sol = wg.solve{ mesh = mesh, source = '1 + x', solver = 'petsc' }
                io.write(sol:info().iterations, ' ')
              end
            end"""
        counts = [list(map(int, output(ranks, "-e", code).split())) for ranks in [0, 2, 3, 4]]
        print("iterations:", counts)
        for family in [slice(0, 4), slice(4, 8)]:
            seen = [count for row in counts for count in row[family]]
            self.assertTrue(len(seen) == 16 and 0 < max(seen) <= 1.3 * min(seen), counts)

    def test_options_reach_petsc(self):
        code = SQUARE + "wg.solve{ mesh = mesh, source = 1, petsc = '%s' }"
        view = output(2, "-e", code % "", PETSC_OPTIONS="-ksp_view")
        self.assertRegex(view, "(?s)type: cg.*BoomerAMG")
        self.assertRegex(output(2, "-e", code % "-pc_type cholesky -ksp_view"), "MUMPS")

    def test_the_matrix_is_assembled_only_for_options_that_need_it(self):
        code = """
            local sol = wg.solve{ mesh = wg.mesh.box{ n = 3, cells = 'wedge' }, source = 1,
              robin = { left = { alpha = 2, value = 1 } }, dirichlet = { top = 0 }, petsc = '%s' }
            print(sol:integral(), sol:info().iterations)"""

        def solve(own, general=""):
            view = output(3, "-e", code % own, PETSC_OPTIONS="-ksp_view " + general)
            return ("type: shell" not in view, *map(float, view.split()[-2:]))

        bare, same = solve(""), solve("", "-pc_mg_type additive")
        swept, other = solve("-mg_levels_pc_type sor"), solve("-ksp_type gmres")
        found = [bare, same, swept, other, solve("-KSP_DIAGONAL_SCALE -ksp_view_mat :mat.txt")]
        self.assertEqual([one[0] for one in found], [False, True, True, False, True])
        for _, value, _ in found:
            self.assertAlmostEqual(value / bare[1], 1, delta=1e-11)
        self.assertLessEqual(abs(same[2] - bare[2]), 2)
        self.assertLess(swept[2], bare[2])

    def test_other_cycles_work_and_an_error_within_one_can_be_caught(self):
        code = f"""{SOLVED}
            for _, cycle in ipairs{{ 'multiplicative', 'full -ksp_type gmres' }} do
              local other = wg.solve{{ mesh = mesh, source = 1, petsc = '-pc_mg_type ' .. cycle }}
              assert(math.abs(other:integral() / sol:integral() - 1) < 1e-12)
            end
            local system = wg.space(mesh):assemble{{ source = 1 }}
            for _ = 1, 3 do
              local _, message = pcall(system.solve, system,
                {{ petsc = '-pc_mg_type multiplicative -mg_levels_ksp_type preonly' }})
              assert(message:find 'PETSc failed: .*preonly', message)
            end
            print(system:solve():integral() == sol:integral())"""
        for ranks in [0, 3]:
            self.assertEqual(output(ranks, "-e", code), "true\n")

    def test_options_that_petsc_does_not_use_earn_one_warning(self):
        code = SQUARE + "for _ = 1, 3 do wg.solve{ mesh = mesh, source = 1, petsc = '%s' } end"
        for ranks in [0, 2]:
            done = run(ranks, "-e", code % "-ksp_moniter -ksp_rtol 1e-6 -pc_tpye lu")
            warning = "polywg: warning: PETSc did not use -ksp_moniter -pc_tpye\n"
            self.assertEqual((done.returncode, done.stderr), (0, warning))
            for sound in ["-pc_type cholesky", "-pc_type asm -sub_pc_type icc -ksp_monitor"]:
                done = run(ranks, "-e", code % sound, PETSC_OPTIONS="-for_another_solve")
                self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_that_warning_hides_no_other(self):
        code = """
            wg.evolve{ mesh = wg.mesh.rectangle{ n = 6 }, source = 1, time = 1, steps = 4,
              diffusion = { { 't > 0.5 and 1e13 or 1', 0 }, { 0, 1 } },
              dirichlet = { top = 0, bottom = 0 }, petsc = '-pc_type cholesky -typo' }"""
        self.assertRegex(run(2, "-e", code).stderr, r"\A.*-typo\n.*round-off.*\n\Z")

    def test_options_leave_the_answer_alone(self):
        code = """
            local mesh = wg.mesh.box{ n = 3, cells = 'wedge' }
            local function solve(solver, petsc)
              return wg.solve{ mesh = mesh, source = 1, solver = solver, petsc = petsc }
            end
            print(solve('direct'):integral(), solve(nil, '-pc_type mg -ksp_rtol 0.9'):integral(),
              solve(nil, wg.ranks == 1 and '-pc_type icc' or '-pc_type lu'):integral())"""
        found = [
            float(word)
            for ranks in [0, 2]
            for word in output(ranks, "-e", code, PETSC_OPTIONS="-pc_type jacobi").split()
        ]
        self.assertTrue(len(found) == 6 and max(found) - min(found) < 1e-12 * found[0], found)

    def test_a_process_that_is_no_rank_starts_petsc_alone(self):
        Path("alone.lua").write_text(f"""{SQUARE}
            if os.getenv 'OMPI_COMM_WORLD_RANK' == '1' then
              local sol = wg.solve{{ mesh = mesh, source = 1, solver = 'petsc' }}
              print(sol:info().solver .. os.getenv 'OMPI_COMM_WORLD_RANK')
            end""")
        self.assertEqual(output(2, "alone.lua", POLYWG_MPI="0"), "petsc1\n")
        starts = "assert(os.execute(('%q alone.lua'):format(arg[0]))) "
        self.assertEqual(output(2, "-e", starts + SOLVED), "petsc1\n")
        launches = """
            wg.solve{ mesh = mesh, solver = 'petsc' }
            local command = 'mpirun --oversubscribe -n 2 %q -e "print(wg.ranks)"'
            assert(os.execute(command:format(arg[0])))"""
        self.assertEqual(output(0, "-e", SQUARE + launches), "2\n")

    def test_ranks_behave_alike_and_speak_once(self):
        code = f"""{SOLVED}
            if wg.rank == 1 then io.stderr:write(sol:value(0.1, 0.1), ' ', wg.ranks) end
            local wavy = mesh:map(function(x, y) return x + math.random() / 100, y end)
            local function cell_problem() return wg.solve{{ mesh = wg.mesh.rectangle{{ n = 1 }} }} end
            wg.solve{{ mesh = wavy, source = function() return cell_problem():integral() end }}
            print(wg.adapt{{ mesh = mesh, source = 1, max_unknowns = 900 }}:info().solver)
            io.write(sol:value(0.1, 0.1), ' ', wg.ranks)
            if wg.rank == 1 then warn '@on' warn 'only rank 0 warns' end
            local keys = {{}}
            for _, items in ipairs{{ {{ 7, 8, 9 }}, {{ 7, [9] = 1, [4] = 1, c = 1, a = 1, b = 1 }} }} do
              for key in pairs(items) do keys[#keys + 1] = key end
            end
            assert(table.concat(keys) == '123149abc')
            os.exit(true)"""
        done = run(2, "-q", "-e", code)
        self.assertEqual((done.returncode, done.stdout), (0, "petsc\n" + done.stderr))


class Files(unittest.TestCase):
    def test_pieces_and_whole_files(self):
        code = """
            local function write(name, mesh)
              local sol = wg.solve{ mesh = mesh, diffusion = 3, dirichlet = '1 + x' }
              for _, style in ipairs{ 'subdivided', 'lagrange', 'polytope' } do
                sol:write(name .. style .. '.pvtu',
                  { cells = style, exact = 'x', fields = { wind = {'y', 1} }, outlines = true })
              end
              sol:write(name .. '.vtk')
              sol:write(name .. '.vtu')
            end
            write('solid', wg.mesh.box{ n = 4, cells = 'wedge', to = {1, 1, 2} })
            write('few', wg.mesh.rectangle{ n = {2, 1}, to = {1, 2} })
            wg.evolve{ mesh = wg.mesh.rectangle{ n = 2 }, initial = 2, neumann = 0, time = 1,
              steps = 1, output = 'heat.pvtu' }"""
        for old in Path().glob("*.*vt[ku]"):
            old.unlink()
        output(3, "-e", code)
        for name, kind, cells in [("solid", "Volume", 128), ("few", "Area", 2)]:
            in_pieces = [f"{name}{style}.pvtu" for style in ["subdivided", "lagrange", "polytope"]]
            for path in [*in_pieces, f"{name}.vtk", f"{name}.vtu"]:
                grid = read(path)
                self.assertAlmostEqual(sum(sizes(grid, kind)), 2, delta=1e-9)
                self.assertAlmostEqual(integral(grid, "u")[0], 3, delta=1e-6)
                self.assertEqual(grid.GetCellData().GetArray("cell").GetRange(), (1, cells))
            self.assertIn("error", components(read(in_pieces[0]).GetPointData()))
            shares = [read(f"{name}polytope_{rank}.vtu").GetNumberOfCells() for rank in range(3)]
            self.assertTrue(sum(shares) == cells and max(shares) <= cells / 3 + 3, shares)
        self.assertEqual(read("fewpolytope_outlines.pvtu").GetNumberOfCells(), 7)
        self.assertIn("heat_0001.pvtu", Path("heat.pvd").read_text())
        self.assertAlmostEqual(integral(read("heat_0001.pvtu"), "u")[0], 2, delta=1e-9)


class Failures(unittest.TestCase):
    def fails(self, code, *parts, **options):
        done = run(3, *(["-e", code] if code else []), **options)
        self.assertNotEqual(done.returncode, 0)
        self.assertEqual(done.stderr.count("polywg: "), 1, done.stderr)
        self.assertNotIn("went on", done.stdout)
        for part in parts:
            self.assertIn(part, done.stderr)

    def test_an_error_on_all_ranks(self):
        self.fails(SQUARE + "wg.solve{ mesh = mesh, sorce = 1 }", "did you mean 'source'")

    def test_an_error_in_a_callback_on_one_rank(self):
        source = "function() return assert(wg.rank ~= 2, 'no data') and 1 end"
        code = SQUARE + f"wg.solve{{ mesh = mesh, source = {source} }} print 'went on'"
        self.fails(code, "on rank 2", "no data")

    def test_an_error_in_a_callback_stops_the_work_of_the_others(self):
        code = """
            local mesh = wg.mesh.rectangle{ n = 64 }
            local function for_an_hour()
              assert(wg.rank ~= 1, 'no data')
              return os.execute 'sleep 0.1' and 1
            end
            local sol = wg.solve{ mesh = mesh, source = 1 }
            for _, call in ipairs{
              function() wg.solve{ mesh = mesh, source = for_an_hour } end,
              function() wg.solve{ mesh = mesh, diffusion = for_an_hour } end,
              function() sol:errors{ exact = for_an_hour } end,
              function() wg.evolve{ mesh = mesh, source = for_an_hour, time = 1, steps = 1 } end,
            } do
              local _, message = pcall(call)
              assert(message:find 'on rank 1: .*no data', message)
            end
            print(wg.solve{ mesh = mesh, source = 1 }:integral() == sol:integral())"""
        self.assertEqual(output(3, "-e", code), "true\n")

    def test_it_lets_their_functions_finish_work_of_their_own(self):
        code = """
            local mesh, is_done = wg.mesh.rectangle{ n = 4 }, nil
            local _, message = pcall(wg.solve, { mesh = mesh, source = function()
              assert(wg.rank ~= 1, 'no data')
              if is_done == nil then
                os.execute 'sleep 2'
                is_done = pcall(wg.solve, { mesh = mesh:refine(), source = 1 })
              end
              return 1
            end })
            print(is_done, message:match 'no data')"""
        self.assertEqual(output(2, "-e", code), "true\tno data\n")

    def test_an_error_on_one_rank_after_a_caught_one_on_all(self):
        code = """
            local function walls()
              assert(not pcall(wg.solve, { mesh = mesh, source = function() error 'inner' end }))
              return assert(wg.rank ~= 1, 'outer') and 0
            end
            local _, message = pcall(wg.solve, { mesh = mesh, dirichlet = walls })
            print(message:match 'on rank 1', message:match 'outer',
              wg.solve{ mesh = mesh, source = 1 }:integral() == sol:integral())"""
        self.assertEqual(output(2, "-e", SOLVED + code), "on rank 1\touter\ttrue\n")

    def test_an_error_while_the_others_wait(self):
        self.fails("assert(wg.rank ~= 1, 'alone') " + SOLVED, "on rank 1", "alone")

    def test_errors_while_another_is_busy(self):
        self.fails("assert(wg.rank == 0, 'two of three') while true do end", "two of three")

    def test_an_error_just_after_another_rank_has_stopped_waiting(self):
        self.fails(SOLVED + "if wg.rank ~= 1 then os.execute 'sleep 1.1' end error 'late'", "late")

    def test_an_exit_on_one_rank(self):
        self.fails("if wg.rank == 2 then os.exit(3) end " + SOLVED, "on rank 2", "os.exit(3)")

    def test_a_call_that_only_one_rank_makes(self):
        code = SOLVED + "if wg.rank == 0 then sol:write 'u.vtk' end"
        self.fails(code, "rank 0 is writing a solution, but rank 1 is at its end")

    def test_no_script(self):
        self.fails(None, "need one rank")

    def test_a_build_without_the_plug_in(self):
        Path("bare/bin").mkdir(parents=True, exist_ok=True)
        bare = shutil.copy(PROGRAM, "bare/bin")
        self.fails("print 'went on'", "cannot run on 3 ranks", "petsc-dev", program=bare)
        self.assertEqual(output(2, "-e", "print(wg.ranks)", program=bare, POLYWG_MPI="0"), "1\n1\n")

    def test_all_ranks_catch_the_same_error_and_go_on(self):
        code = f"""{SOLVED}
            local function refuses(part, call, ...)
              local is_done, message = pcall(call, ...)
              assert(not is_done and message:find(part, 1, true), tostring(message))
            end
            local function in_corner(x, y) return x + y < 0.1 and -1 or 1 end
            refuses('diffusion is not positive', wg.solve, {{ mesh = mesh, diffusion = in_corner }})
            refuses('not positive definite', wg.solve, {{ mesh = mesh, source = 1, reaction = -30 }})
            refuses('do not balance', wg.solve, {{ mesh = mesh, source = 1, neumann = 0 }})
            refuses('different meshes', wg.solve, {{ mesh = mesh, source = wg.rank }})
            refuses('different meshes', wg.solve, {{ mesh = wg.mesh.rectangle{{ n = 2 + wg.rank }} }})
            refuses('nonsense', wg.solve, {{ mesh = mesh, petsc = '-pc_type nonsense' }})
            refuses('DIVERGED_ITS', wg.solve, {{ mesh = mesh, source = 1, petsc = '-ksp_max_it 2' }})
            refuses('too inexact', wg.solve, {{ mesh = mesh, source = 1, petsc = '-ksp_type preonly' }})
            refuses('takes all ranks', wg.solve,
              {{ mesh = mesh, source = function() return sol:errors{{ exact = 0 }}.l2 end }})
            refuses('cannot write', sol.write, sol, 'no/folder.vtk')
            refuses('cannot write', sol.write, sol, 'no/folder.pvtu')
            local system = wg.space(mesh):assemble{{ source = 1 }}
            refuses('needs one rank', system.write, system, 'A.mtx')
            local other = wg.space(mesh):assemble{{ source = 1, diffusion = 2 }}
            local either = ({{ other:solve(), system:solve() }})[wg.rank % 2 + 1]
            local marked = mesh:mark_region('part', function(x) return x < 0.2 * (1 + wg.rank) end)
            refuses('different meshes', system.solve, wg.rank == 0 and system or other)
            refuses('different meshes', either.errors, either, {{ exact = 0 }})
            refuses('different meshes', either.write, either, 'either.pvtu')
            refuses('different meshes', wg.solve, {{ mesh = mesh, source = either }})
            refuses('different meshes', wg.solve, {{ mesh = marked }})
            print(system:solve():integral() == sol:integral())"""
        self.assertEqual(output(3, "-e", code), "true\n")


class Serial(unittest.TestCase):
    def test_it_loads_neither_mpi_nor_petsc(self):
        maps = "io.write(io.open '/proc/self/maps':read 'a')"
        self.assertNotRegex(output(0, "-e", SOLVED + maps), "libmpi|libpetsc|polywg_petsc")
        asking = SQUARE + "wg.solve{ mesh = mesh, solver = 'petsc' } "
        self.assertIn("libpetsc", output(0, "-e", asking + maps))


unittest.main()
