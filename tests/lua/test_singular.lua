-- A singular system is an error, however round-off falls, and a nearly singular one is solved.
local wg = require "polywg"
local check = require "check"

local function each_space(body)
  for _, cells in ipairs { "quadrilateral", "triangle", "hexagon" } do
    for _, n in ipairs { 1, 3, 7 } do
      for k = 0, 3 do
        body(wg.space(wg.mesh.rectangle { n = n, cells = cells }, k))
      end
    end
  end
  for _, cells in ipairs { "hexahedron", "wedge", "tetrahedron" } do
    for k = 0, 1 do
      body(wg.space(wg.mesh.box { n = 2, cells = cells }, k))
    end
  end
end

local function is_refused(space, problem)
  local system <close> = space:assemble(problem)
  for _ = 1, 2 do -- the second solve must not find a factor that the first left behind
    local ok, message = pcall(system.solve, system)
    assert(not ok, ("a singular system was solved in the %s"):format(space))
    assert(message:find "singular" or message:find "not positive definite", message)
    assert(message:find "negative", message)
  end
end

-- With alpha = -a, u = x meets the equation and the conditions with no data.
local function with_alpha(alpha, value, a)
  return { diffusion = a, dirichlet = { left = 0 },
    robin = { right = { alpha = alpha, value = value } } }
end

check.case("a negative alpha with no solution, or with many", function()
  each_space(function(space)
    is_refused(space, with_alpha(-1, 1))
    is_refused(space, with_alpha(-1, "y - 0.5"))
    is_refused(space, with_alpha(-1, 0))
    is_refused(space, with_alpha(-3e-20, 1, 3e-20))
  end)
end)

check.case("an alpha just short of that has its solution", function()
  each_space(function(space)
    for _, gap in ipairs { 0.5, 1e-4, 1e-8 } do
      local sol = space:assemble(with_alpha(gap - 1, gap)):solve()
      check.near(sol:integral(), 0.5, 1e-12 / gap)
    end
  end)
end)

check.case("a reaction at the lowest eigenvalue", function()
  for _, n in ipairs { 4, 5, 6 } do
    for k = 5, 6 do -- the discrete eigenvalue is then pi^2 to round-off
      local space = wg.space(wg.mesh.rectangle { n = { 2 * n, 1 }, to = { 1, 1 / n } }, k)
      local problem = { source = "sin(pi*x)", dirichlet = { left = 0, right = 0 } }
      problem.reaction = -math.pi ^ 2
      is_refused(space, problem)
      problem.reaction = 1e-6 - math.pi ^ 2
      check.near(space:assemble(problem):solve():value(0.5, 0), 1e6, 1e-5)
    end
  end
end)

check.case("a negative reaction does not make a high contrast singular", function()
  local sol = wg.solve { mesh = wg.mesh.rectangle { n = 12 }, reaction = -1e-12,
    diffusion = "abs(x - 0.5) < 1/6 and 1e12 or 1", dirichlet = { left = 0, right = 1 } }
  check.near(sol:flux "left", 1.5, 1e-9)
end)

check.case("terms that are zero hold nothing", function()
  local mesh = wg.mesh.rectangle { n = 3 }
  for _, problem in ipairs {
    { neumann = 0 },
    { neumann = 0, reaction = "0 * x" },
    { neumann = 0, reaction = function() return 0 end },
    { robin = { top = { alpha = 0 } } },
  } do
    problem.mesh, problem.source = mesh, 1
    check.raises(function() wg.solve(problem) end, "do not balance")
  end
  check.raises(function() wg.solve { mesh = mesh, source = 1, diffusion = 0 } end,
    "not positive definite")
end)

check.case("a cell that hangs by one vertex is not held", function()
  local mesh = wg.mesh.new {
    vertices = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { 2, 1 }, { 2, 2 }, { 1, 2 } },
    cells = { { 1, 2, 3, 4 }, { 3, 5, 6, 7 } },
  }:mark_boundary("held", function(x) return x == 0 end)
  check.raises(function() wg.solve { mesh = mesh, source = 1, dirichlet = { held = 0 } } end,
    "do not balance", "cell 2")
end)

check.case("a hold too weak for double precision is right, or an error", function()
  each_space(function(space)
    for _, weak in ipairs { 1e-6, 1e-13, 1e-15, 1e-17, 1e-40 } do
      for _, problem in ipairs {
        { source = 1, neumann = 0, reaction = weak },
        { source = 1, robin = { left = { alpha = weak } } },
      } do
        local system <close> = space:assemble(problem)
        local ok, sol = pcall(system.solve, system)
        if ok then
          check.near(sol:integral(), 1 / weak + (problem.robin and 1 / 3 or 0), 1e-8)
        else
          assert(weak < 1e-6 and sol:find "double precision", sol)
        end
      end
    end
  end)
end)

check.case("a source that sends nothing through the faces is no round-off", function()
  for degree = 1, 3 do
    local sol = wg.solve { mesh = wg.mesh.rectangle { n = 1 }, degree = degree, neumann = 0,
      source = "x - 0.5" }
    check.below(sol:errors { exact = "(x - 0.5)/8 - (x - 0.5)^3/6" }.l2, 1e-14)
    check.below(sol:balance(), 1e-11)
  end
end)

check.case("a good conductor behind a poor one gets its level, or is refused", function()
  local mesh = wg.mesh.rectangle { n = 12 }
  for _, solver in ipairs { "direct", "cg" } do
    for digits = 6, 15, 3 do
      local ok, sol = pcall(wg.solve, { mesh = mesh, solver = solver,
        diffusion = ("abs(x - 0.5) < 0.25 and 1e-%d or 1"):format(digits),
        dirichlet = { left = "1 + cos(pi*y)" } })
      if ok or digits <= 12 then
        check.equal(ok, true, tostring(sol))
        check.near(sol:value(1, 0.5), 1, 1e-8, solver .. " at 1e-" .. digits)
      else
        assert(sol:find "double precision" or sol:find "conjugate gradients", sol)
      end
    end
  end
end)

check.case("a conductor lost in round-off holds nothing, but is no error in itself", function()
  local mesh = wg.mesh.rectangle { n = 8 }
  for _, solver in ipairs { "direct", "cg" } do
    for _, poor in ipairs { "1e-22", "1e-30", "1e-50" } do
      local problem = { mesh = mesh, solver = solver, dirichlet = { left = "1 + cos(pi*y)" },
        diffusion = ("abs(x - 0.5) < 0.25 and %s or 1"):format(poor) }
      local ok, message = pcall(wg.solve, problem)
      assert(not ok, solver .. " solved a singular system at " .. poor)
      assert(message:find "double precision" or message:find "conjugate gradients", message)
      problem.robin = { right = { alpha = 1, value = 3 } }
      check.near(wg.solve(problem):value(1, 0.5), 3, 1e-12)
      problem.robin, problem.reaction = nil, "x > 0.75 and 1 or 0"
      problem.source = "x > 0.75 and 3 or 0"
      check.near(wg.solve(problem):value(1, 0.5), 3, 1e-12)
    end
  end
end)

check.case("the imbalance of a floating piece stays out of a poor conductor", function()
  local mesh = wg.mesh.rectangle { n = 8 }
  for _, solver in ipairs { "direct", "cg" } do
    local function drop(poor)
      local sol = wg.solve { mesh = mesh, solver = solver,
        neumann = { left = 1, right = 1e-12 - 1 },
        diffusion = ("max(abs(x - 0.5), abs(y - 0.5)) < 0.25 and %s or 1"):format(poor) }
      return sol:value(0.3, 0.4), sol:value(0.1, 0.4)
    end
    local inside, outside = drop "1e-10"
    for _, poor in ipairs { "1e-14", "1e-20", "1e-30" } do
      local found = { drop(poor) }
      check.near(found[1], inside, 1e-8)
      check.near(found[2], outside, 1e-8)
    end
  end
end)

check.case("a small reaction or alpha fixes the level beside far larger fluxes", function()
  local mesh = wg.mesh.rectangle { n = 16 }
  for _, solver in ipairs { "direct", "cg" } do
    for _, problem in ipairs {
      { robin = { right = { alpha = 1e-10, value = 1e-10 } } },
      { reaction = 1e-10, source = 1e-10 },
    } do
      problem.mesh, problem.solver = mesh, solver
      problem.neumann = { left = "y < 0.5 and 1 or -1" }
      check.near(wg.solve(problem):integral(), 1, 1e-5)
    end
    for n = 2, 8 do -- round-off decides whether a pivot fails first
      assert(not pcall(wg.solve, { mesh = wg.mesh.rectangle { n = n }, solver = solver,
        reaction = 1e-30, source = 1e-30, neumann = { left = "cos(pi*y)" } }), "a singular system")
    end
  end
end)

check.done()
