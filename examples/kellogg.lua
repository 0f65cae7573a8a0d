-- Kellogg's checkerboard: where four materials meet, u is as singular as r^0.1.
-- Usage: polywg kellogg.lua [degree [unknowns]]
local wg = require "polywg"

local pi, gamma = math.pi, 0.1
local rho, sigma, contrast = pi / 4, pi / 4 - pi / (2 * gamma), math.tan(pi * gamma / 4) ^ -2

-- In each quadrant u = r^gamma cos(gamma size) cos(gamma (theta + shift)).
local QUADRANTS = {
  { size = pi / 2 - sigma, shift = rho - pi / 2 },
  { size = rho, shift = sigma - pi },
  { size = sigma, shift = -pi - rho },
  { size = pi / 2 - rho, shift = -3 * pi / 2 - sigma },
}

local mesh = wg.mesh.rectangle { n = 2, from = { -1, -1 }, to = { 1, 1 } }
local exact, diffusion = {}, {}
for i, quadrant in ipairs(QUADRANTS) do
  local name = "quadrant " .. i
  mesh = mesh:mark_region(name, function(x, y)
    return math.atan(y, x) % (2 * pi) // (pi / 2) == i - 1
  end)
  local theta = ("(%.17g + atan(%s))"):format((i - 1) * pi / 2,
    ({ "y, x", "-x, y", "-y, -x", "x, -y" })[i])
  exact[name] = ("(x^2 + y^2)^%.17g * %.17g * cos(%.17g * (%s + %.17g))"):format(gamma / 2,
    math.cos(gamma * quadrant.size), gamma, theta, quadrant.shift)
  diffusion[name] = i % 2 == 1 and contrast or 1
end

local sol, history = wg.adapt {
  mesh = mesh, degree = tonumber(arg[1]) or 0, diffusion = diffusion, source = 0, exact = exact,
  max_unknowns = tonumber(arg[2]) or 1500,
}
print(history)
print(("the smallest cell is %.0e wide"):format(sol:mesh():quality().diameter.min))

local last = history[#history]
assert(last.gradient < history[1].gradient / 2 and last.effectivity > 1 / 3)
