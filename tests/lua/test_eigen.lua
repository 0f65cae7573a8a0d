-- wg.eigen against known spectra.
local check = require "check"
local wg = require "polywg"

local PI2 = math.pi ^ 2

-- The Laplacian's on the unit square or cube, over pi^2; `first` is 0 for insulated walls.
local function spectrum(dim, first)
  local values = {}
  for i = first, 12 do
    for j = first, 12 do
      for l = dim == 3 and first or 0, dim == 3 and 12 or 0 do
        values[#values + 1] = i * i + j * j + l * l
      end
    end
  end
  table.sort(values)
  return values
end

local function check_values(values, expected, factor, tolerance)
  for i, value in ipairs(values) do
    check.near(value / factor, expected[i], expected[i] == 0 and 1e-12 or tolerance, "value " .. i)
  end
end

local function check_order(make_mesh, n, given, exact)
  local errors = {}
  for i = 1, 2 do
    given.mesh = make_mesh(n * i)
    errors[i] = math.abs(wg.eigen(given)[given.count or 1] / exact - 1)
  end
  local order = math.log(errors[1] / errors[2], 2)
  print(("k = %d: %.2e, order %.2f"):format(given.degree, errors[2], order))
  check.above(order, 2 * given.degree + 3.7)
end

local function square(n, cells) return wg.mesh.rectangle { n = n, cells = cells } end
local function cube(n) return wg.mesh.box { n = n } end

for k = 0, 2 do
  check.case("order 2k + 4 at degree " .. k, function()
    check_order(square, 6, { degree = k }, 2 * PI2)
    check_order(function(n) return square(n, "triangle") end, 8, { degree = k, count = 3 }, 5 * PI2)
    check_order(cube, k < 2 and 5 - k or 3, { degree = k }, 3 * PI2)
  end)
end

-- u = sqrt(1 + x) sin(pi log(1 + x) / log 2) solves -u'' = lambda u / (1 + x)^2.
check.case("the order holds with a varying capacity and reaction", function()
  local exact = 0.25 + (math.pi / math.log(2)) ^ 2
  for k = 0, 1 do
    check_order(square, 6, { degree = k, capacity = "(1 + x)^-2", reaction = "7 / (1 + x)^2",
      dirichlet = { left = 0, right = 0 } }, exact + 7)
  end
end)

check.case("multiple values are complete, wherever the count cuts", function()
  local box, plate = cube(3), square(6)
  for _, count in ipairs { 2, 4, 7, 11, 17 } do
    check_values(wg.eigen { mesh = box, count = count }, spectrum(3, 1), PI2, 0.03)
  end
  for count = 1, 13 do
    check_values(wg.eigen { mesh = plate, degree = 2, count = count }, spectrum(2, 1), PI2, 1e-3)
  end
end)

check.case("zero is found once for each insulated piece", function()
  local values, modes = wg.eigen { mesh = square(6), degree = 2, neumann = 0, count = 6 }
  check_values(values, spectrum(2, 0), PI2, 1e-5)
  check.below(modes[1]:errors { exact = 1 }.l2, 1e-11)
  local vertices, cells = {}, {}
  for i = 1, 9 do
    table.move({ { 2 * i, 0 }, { 2 * i + 1, 0 }, { 2 * i + 1, 1 }, { 2 * i, 1 } }, 1, 4, 4 * i - 3,
      vertices)
    cells[i] = { 4 * i - 3, 4 * i - 2, 4 * i - 1, 4 * i }
  end
  local islands = wg.mesh.new { vertices = vertices, cells = cells }:refine()
  check_values(wg.eigen { mesh = islands, neumann = 0, count = 12 },
    { 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1 }, PI2, 1e-2)
end)

check.case("a mode is a normalized solution", function()
  local values, modes = wg.eigen { mesh = square(8, "hexagon"), degree = 2, capacity = 4 }
  check.near(values[1], PI2 / 2, 1e-7)
  check.below(modes[1]:errors { exact = "sin(pi*x) * sin(pi*y)" }.l2, 1e-5)
  check.near(modes[1]:flux(), 8, 1e-5)
  check.below(modes[1]:balance(), 1e-12)
end)

check.case("units do not matter", function()
  local plain = wg.eigen { mesh = square(4), neumann = 0, count = 4 }
  plain[1] = 0
  for _, size in ipairs { 1e-9, 1e9 } do
    check_values(wg.eigen { mesh = wg.mesh.rectangle { n = 4, to = { size, size } }, neumann = 0,
      count = 4, diffusion = 1e-20, capacity = 1e5 }, plain, 1e-25 / size ^ 2, 1e-11)
  end
end)

check.case("reactions and alphas of either sign", function()
  for _, c in ipairs { -1e4, -2 * PI2, 1e6 } do
    check.near(wg.eigen { mesh = square(6), degree = 2, reaction = c }[1] - c, 2 * PI2, 1e-6)
  end
  -- cos(x) and cosh(5 x) meet u' + alpha u = 0 at x = 1.
  for value, alpha in pairs { [1] = math.tan(1), [-25] = -5 * (1 - 2 / (math.exp(10) + 1)) } do
    check.near(wg.eigen { mesh = square(8), degree = 2, robin = { right = { alpha = alpha } } }[1],
      value, 1e-6)
  end
  local well = wg.mesh.rectangle { n = 10, from = { -6, -6 }, to = { 6, 6 } }
  check_values(wg.eigen { mesh = well, degree = 3, reaction = "x^2 + y^2 - 50", count = 6 },
    { -48, -46, -46, -44, -44, -44 }, 1, 1e-5)
end)

check.case("a weak link does not spoil the values above it", function()
  local mesh = wg.mesh.rectangle { n = { 20, 1 }, to = { 2, 0.1 } }
  local values = wg.eigen { mesh = mesh, degree = 2, neumann = 0, count = 4,
    diffusion = "x > 1.9 and 1e-9 or 1", capacity = "x > 1.9 and 1e-15 or 1" }
  check_values(values, { 0, 1, 4, 9 }, PI2 / 1.9 ^ 2, 1e-7)
end)

check.case("the crowded values of a long strip are told apart", function()
  local values = wg.eigen { mesh = wg.mesh.rectangle { n = { 200, 1 }, to = { 1000, 1 } },
    degree = 3, count = 3 }
  check.near(values[1], PI2, 1e-4)
  check.near(values[2] - values[1], 3e-6 * PI2, 1e-3)
  check.near(values[3] - values[1], 8e-6 * PI2, 1e-3)
end)

check.case("a well too deep for the cells acts as a wall", function()
  local mesh = wg.mesh.rectangle { n = { 24, 1 }, from = { -1, 0 }, to = { 2, 0.125 } }
  for degree = 0, 3 do
    for _, depth in ipairs { 1e6, 1e10 } do
      local values = wg.eigen { mesh = mesh, degree = degree, count = 2, neumann = 0,
        reaction = ("x > 0 and x < 1 and 0 or %g"):format(depth) }
      check_values(values, { 1, 4 }, PI2, 0.1)
    end
  end
end)

check.case("the whole spectrum agrees with its lowest part", function()
  local mesh = square(4, "trapezoid")
  local all = wg.eigen { mesh = mesh, count = 48 }
  check.equal(#all, 48)
  check_values(wg.eigen { mesh = mesh, count = 4 }, all, 1, 1e-11)
  check.equal(#wg.eigen { mesh = square(1), degree = 0 }, 1)
end)

check.case("misuse has clear messages", function()
  for _, case in ipairs {
    { { count = 13 }, "the count is 13, but the space has only 12 eigenvalues" },
    { { count = 1e9 }, "only 12 eigenvalues" },
    { { count = 0 }, "option 'count'" },
    { { source = 1 }, "no source" },
    { { dirichlet = { left = 1 } }, "dirichlet on 'left'", "must be 0" },
    { { dirichlet = { lft = 0 } }, "lft" },
    { { robin = { left = { alpha = -1000 } } }, "a negative alpha needs cells narrower" },
    { { capacity = 0 }, "capacity is not positive" },
    { { diffusion = "1 + t" }, "depends on t" },
  } do
    case[1].mesh = square(2)
    check.raises(function() wg.eigen(case[1]) end, "wg.eigen", table.unpack(case, 2))
  end
end)

check.done()
