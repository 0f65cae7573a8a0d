-- Errors for u = the product of sin(pi x_i), against an independent implementation. On simplices
-- the space is unique; on other cells it depends on how they are cut.
local wg = require "polywg"
local check = require "check"

local NORMS = { "projected_l2", "energy", "gradient", "l2" }
local IN_SPACE = { tetrahedron = true, hexahedron = true, wedge = true }

for _, row in ipairs(check.read_table(check.root .. "/tests/fixtures/reference_errors.tsv")) do
  check.case(("%s, n = %d, k = %d"):format(row.mesh, row.n, row.degree), function()
    local dim = IN_SPACE[row.mesh] and 3 or 2
    local mesh = wg.mesh[dim == 3 and "box" or "rectangle"] { n = row.n, cells = row.mesh }
    local exact = "sin(pi*x) * sin(pi*y)" .. (dim == 3 and " * sin(pi*z)" or "")
    local is_simplex = row.mesh == "triangle" or row.mesh == "tetrahedron"
    for _, fine in ipairs { true, false } do
      local quadrature = fine and 2 * row.degree + 10 or nil
      local sol = wg.solve {
        mesh = mesh, degree = row.degree, source = dim .. "*pi^2 * " .. exact,
        quadrature = quadrature,
      }
      local errors = sol:errors { exact = exact, quadrature = quadrature }
      check.equal(sol:info().unknowns, row.unknowns)
      for _, norm in ipairs(NORMS) do
        local tolerance = not is_simplex and 0.15 or not fine and 0.01
          or math.max(1e-5, 1e-12 / row[norm])
        check.near(errors[norm], row[norm], tolerance, norm .. (fine and ", fine rule" or ""))
      end
    end
  end)
end

check.case("a gradient derived from a Lua function, on coarse cells", function()
  local function u(x, y, z)
    return math.sin(math.pi * x) * math.sin(math.pi * y) * math.sin(math.pi * z)
  end
  local sol = wg.solve {
    mesh = wg.mesh.box { n = 4, cells = "tetrahedron" }, quadrature = 12,
    source = function(x, y, z) return 3 * math.pi ^ 2 * u(x, y, z) end,
  }
  check.near(sol:errors { exact = u }.gradient, 1.908133e-02, 1e-5)
end)

check.done()
