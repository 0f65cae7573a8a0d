-- Conjugate gradients beside the factorization, and the choice between them.
local check = require "check"
local wg = require "polywg"

local function solve(problem, solver)
  local given = { solver = solver }
  for key, value in pairs(problem) do
    given[key] = value
  end
  return wg.solve(given)
end

local function random_jumps(mesh)
  local values = {}
  math.randomseed(5)
  for cell = 1, mesh:info().cells do
    values[cell] = math.random() < 0.5 and 1e6 or 1
  end
  return wg.per_cell(values)
end

local function grid(dim, cells, n)
  return wg.mesh[dim == 2 and "rectangle" or "box"] { n = n, cells = cells }
end

local function check_agreement(problem, label)
  local direct, iterated = solve(problem, "direct"), solve(problem, "cg")
  local size = direct:errors { exact = 0 }
  local difference = iterated:errors { exact = direct }
  check.equal(direct:info().solver, "direct")
  check.equal(direct:info().iterations, 0)
  check.equal(iterated:info().solver, "cg")
  check.equal(iterated:info().operations, 0)
  check.above(direct:info().operations, direct:info().unknowns / 4)
  check.below(difference.l2 / size.l2, 1e-10, label)
  check.below(iterated:balance(), 1e-12, label)
end

check.case("both solvers give one solution under every kind of condition", function()
  local meshes = { grid(2, "hexagon", 6), grid(2, "triangle", 1), grid(3, "wedge", 3),
    grid(3, "hexahedron", 3), grid(2, "quadrilateral", 9):agglomerate { cells = 12 } }
  for m, mesh in ipairs(meshes) do
    for k = 0, 2 do
      local label = ("mesh %d, k = %d"):format(m, k)
      check_agreement({ mesh = mesh, degree = k, source = "1 + x", dirichlet = "x * y" }, label)
      check_agreement({ mesh = mesh, degree = k, source = "x - 0.5", neumann = 0 }, label)
      check_agreement({ mesh = mesh, degree = k, source = 1, reaction = "1 + y",
        diffusion = random_jumps(mesh), dirichlet = { left = 1 }, neumann = { top = 2 },
        robin = { right = { alpha = 3, value = "y" } } }, label)
    end
  end
end)

check.case("conjugate gradients take any scale, and no unknowns at all", function()
  for _, scale in ipairs { 1e-150, 1e150 } do
    local sol = solve({ mesh = grid(2, "triangle", 4), dirichlet = scale .. " * x" }, "cg")
    check.near(sol:value(0.3, 0.4) / scale, 0.3, 1e-12)
  end
  local lone = solve({ mesh = grid(2, "quadrilateral", 1), dirichlet = "x" }, "cg")
  check.near(lone:value(0.3, 0.4), 0.3, 1e-12)
end)

check.case("the iterations do not grow with the mesh", function()
  local families = { { 2, "triangle", 1, 16, 64 }, { 2, "triangle", 6, 8, 24 },
    { 2, "hexagon", 0, 16, 64 }, { 2, "quadrilateral", 2, 16, 48 }, { 3, "hexahedron", 0, 6, 12 },
    { 3, "wedge", 1, 5, 8 } }
  for _, family in ipairs(families) do
    local dim, cells, k, coarse, fine = table.unpack(family)
    for _, jumps in ipairs { false, true } do
      local function iterations(n)
        local mesh = grid(dim, cells, n)
        return solve({ mesh = mesh, degree = k, source = 1,
          diffusion = jumps and random_jumps(mesh) or nil }, "cg"):info().iterations
      end
      local label = ("%s, k = %d, jumps %s"):format(cells, k, jumps)
      local count = iterations(fine)
      check.below(count / iterations(coarse), 1.3, label)
      check.below(count, 50, label)
    end
  end
end)

check.case("auto factors in 2D, iterates in 3D, and factors once its solves add up", function()
  check.equal(solve({ mesh = grid(2, "triangle", 32), source = 1 }):info().solver, "direct")
  local system <close> = wg.space(grid(3, "hexahedron", 12), 1):assemble { source = 1 }
  local first = system:solve()
  check.equal(first:info().solver, "cg")
  local last, solves = first, 1
  while last:info().solver == "cg" and solves < 30 do
    last, solves = system:solve(), solves + 1
  end
  check.equal(last:info().solver, "direct")
  check.near(last:integral() / first:integral(), 1, 1e-12)
  check.equal(system:solve { solver = "cg" }:info().solver, "cg")
  check.equal(system:solve { solver = "direct" }:info().solver, "direct")
end)

check.case("an iteration that fails is an error, and auto recovers from it", function()
  local hard = { mesh = grid(2, "triangle", 40):map(function(x, y)
    return x + 0.01 * math.sin(40 * y) * x * (1 - x), y
  end), degree = 1, source = 1, diffusion = { { 1, 0 }, { 0, 1e-8 } }, dirichlet = { bottom = 0 } }
  -- Round-off decides whether they reach their limit, or break down before it.
  check.raises(function() solve(hard, "cg") end, "conjugate gradients failed",
    'try solver = "direct"')
  local indefinite = { mesh = grid(2, "triangle", 16), source = 1, reaction = -100 }
  check.raises(function() solve(indefinite, "cg") end, "not positive definite")
  local layered = { mesh = grid(3, "hexahedron", 12), degree = 1, source = 1,
    diffusion = { { 1, 0, 0 }, { 0, 1e-5, 0 }, { 0, 0, 1e-5 } }, dirichlet = { top = 0 } }
  local info = solve(layered):info()
  check.equal(info.solver, "direct")
  check.above(info.iterations, 0)
end)

check.case("large systems, kept in single precision, end as exact as small ones", function()
  local cube = grid(3, "hexahedron", 10)
  local exact = check.polynomial(cube, 3)
  for _, solver in ipairs { "direct", "cg" } do
    local sol = solve({ mesh = cube, dirichlet = exact,
      source = wg.manufactured { exact = exact, dim = 3 } }, solver)
    check.below(sol:errors { exact = exact }.gradient / sol:errors { exact = 0 }.gradient, 1e-12)
    check.below(sol:balance(), 1e-12)
  end
  -- Single precision cannot resolve these two, and must give way.
  local thin = solve({ mesh = wg.mesh.rectangle { n = 110, to = { 1, 1e-4 } }, source = 1,
    dirichlet = { left = 0 } }, "direct")
  check.near(thin:integral() * 3e4, 1, 1e-7)
  check.below(thin:balance(), 1e-12)
  local weak = solve({ mesh = cube, source = "x", reaction = 1e-6, neumann = 0 }, "cg")
  check.near(weak:integral() * 2e-6, 1, 1e-10)
end)

check.case("the number of threads changes no bit", function()
  local before = wg.threads()
  local problem = { mesh = grid(3, "hexahedron", 10), source = function(x, y) return x * y end }
  for _, solver in ipairs { "direct", "cg" } do
    wg.threads(1)
    local alone = solve(problem, solver)
    check.equal(wg.threads(5), 5)
    local shared = solve(problem, solver)
    check.equal(shared:value(0.3, 0.4, 0.55), alone:value(0.3, 0.4, 0.55))
    check.equal(shared:info().residual, alone:info().residual)
  end
  check.raises(function() wg.threads(0) end, "wg.threads")
  check.raises(function() wg.threads(100000) end, "from 1 to")
  check.equal(wg.threads(), 5)
  wg.threads(before)
end)

check.case("cells share an element only if they are copies", function()
  -- Each column is wider than the last by a little more than round-off.
  local mesh = grid(2, "hexagon", 12):map(function(x, y) return x + 1e-10 * x * x, y end)
  local exact = check.polynomial(mesh, 3)
  local sol = solve { mesh = mesh, dirichlet = exact, source = wg.manufactured { exact = exact } }
  check.below(sol:errors { exact = exact }.gradient / sol:errors { exact = 0 }.gradient, 1e-12)
end)

check.case("a source that fails beside the factorization is the error reported", function()
  check.raises(function()
    solve { mesh = grid(2, "triangle", 48), reaction = -100,
      source = function(_, y) return y < 0.9 and 1 or error "too high" end }
  end, "too high")
end)

check.done()
