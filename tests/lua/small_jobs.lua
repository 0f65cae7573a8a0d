-- The jobs whose every allocation tests/c/test_out_of_memory.c fails. Each returns a number, and
-- keeps none of its objects.
local wg = require "polywg"

local plate = os.getenv "POLYWG_ROOT" .. "/tests/fixtures/plate_41.msh"

-- Replacing the file in the next run would wait for the disk.
local function write(object, path)
  object:write(path)
  assert(os.remove(path))
end

return {
  { "read, solve and write", function()
    local mesh = wg.mesh.read(plate)
    local sol = wg.solve { mesh = mesh, degree = 0, source = "x", dirichlet = "({ y })[1]",
      diffusion = function(x) return 1 + x end }
    write(sol, "solution.vtk")
    write(mesh, "mesh.vtu")
    return sol:value(0.5, 0.3)
  end },
  { "stages", function()
    local space = wg.space(wg.mesh.rectangle { n = { 2, 1 } }, 0)
    local system <close> = space:assemble { diffusion = wg.per_cell { 1, 2 },
      robin = { left = { alpha = 1, value = 2 } } }
    write(system, "matrix.mtx")
    local sol = system:solve { source = space:project "(function() return x end)()" }
    return sol:errors { exact = "x * y" }.l2 + sol:flux "left" + space:lambda(1).dimension
  end },
  { "conjugate gradients", function()
    return wg.solve { mesh = wg.mesh.rectangle { n = 3 }, degree = 1, source = 1, solver = "cg" }
      :integral()
  end },
  { "time steps", function()
    return wg.evolve { mesh = wg.mesh.rectangle { n = { 2, 1 } }, degree = 0, initial = "x",
      source = "t", time = 1, steps = 2 }:integral()
  end },
  { "modes", function()
    return wg.eigen { mesh = wg.mesh.rectangle { n = 2 }, degree = 0, count = 1 }[1]
  end },
  { "estimate and plot", function()
    local mesh = wg.mesh.rectangle { n = { 2, 1 } }
    mesh:plot "plot.svg"
    assert(os.remove "plot.svg")
    return (wg.solve { mesh = mesh, degree = 0, source = 1 }:estimate())
  end },
  { "meshing", function()
    local mesh = wg.mesh.rectangle { n = 2 }:mark_region("west", function(x) return x < 0.5 end)
    return mesh:refine { 1 }:agglomerate { cells = 3 }:extrude { height = 2, layers = 1 }
      :info().faces
  end },
  { "views", function()
    local sol = wg.space(wg.mesh.rectangle { n = 1 }, 0):project(1)
    sol:write("view.vtu", { exact = 1, fields = { wind = { "y", 1 } }, outlines = "lines.vtk" })
    wg.mesh.box { n = 1 }:plot("map.svg", { field = 1 })
    wg.rows({ "x", "y" }, { { x = 1, y = 2 } }):plot "chart.svg"
    for _, path in ipairs { "view.vtu", "lines.vtk", "map.svg", "chart.svg" } do
      assert(os.remove(path))
    end
    return sol:integral()
  end },
  { "domains", function()
    local domain = wg.domain.rectangle {} - wg.domain.rectangle { from = { 0.5, 0.5 } }
    return wg.mesh.voronoi { domain = domain, cells = 3, lloyd = 1 }:info().faces
  end },
}
