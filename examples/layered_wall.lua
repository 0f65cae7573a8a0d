-- Heat loss through a wall of brick, mineral wool and plaster, with air on both sides. SI units.
local wg = require "polywg"

local wall = wg.mesh.rectangle { n = { 32, 4 }, to = { 0.32, 1 } }
  :mark_region("brick", function(x) return x < 0.20 end)
  :mark_region("wool", function(x) return x > 0.20 and x < 0.30 end)
  :mark_region("plaster", function(x) return x > 0.30 end)

local function air(film_coefficient, temperature)
  return { alpha = film_coefficient, value = film_coefficient * temperature }
end

local sol = wg.solve {
  mesh = wall,
  diffusion = { brick = 0.8, wool = 0.04, plaster = 0.5 },
  robin = { left = air(25, -5), right = air(8, 20) },
}
print(("heat loss %.4f W/m^2"):format(sol:flux "left"))
print(sol:sample { from = { 0, 0.5 }, to = { 0.32, 0.5 }, points = 9 })

local resistance = 1 / 25 + 0.20 / 0.8 + 0.10 / 0.04 + 0.02 / 0.5 + 1 / 8
assert(math.abs(sol:flux "left" * resistance / 25 - 1) < 1e-12)
