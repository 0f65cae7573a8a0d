-- Adaptive refinement finds the re-entrant corner of an L, and restores the full order there.
local wg = require "polywg"

local shape = wg.domain.rectangle { from = { -1, -1 }, to = { 1, 1 }, name = "outer" }
  - wg.domain.rectangle { from = { 0, -1 }, to = { 1, 0 }, name = "notch" }

-- r^(2/3) sin(2 theta / 3), with the angle's jump put inside the notch
local exact = "(x^2 + y^2)^(1/3) * cos(2/3 * atan(x + y, y - x))"

local sol, history = wg.adapt {
  mesh = wg.mesh.voronoi { domain = shape, cells = 20 },
  degree = 2,
  dirichlet = { outer = exact, notch = 0 },
  tolerance = 1e-4,
}
print(history)

local estimate, shares = sol:estimate()
local actual = sol:errors { exact = exact }.gradient
print(("estimated error %.2e, true error %.2e"):format(estimate, actual))
assert(history.converged and actual < 2e-4)

history:plot "adaptive_corner.svg"
sol:write("adaptive_corner.vtu", { fields = { share = wg.per_cell(shares) } })
