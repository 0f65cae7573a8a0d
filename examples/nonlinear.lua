-- A conductivity that equals the temperature, -div(u grad u) = 0, by fixed-point iteration: each
-- solution is the diffusion of the next problem.
local wg = require "polywg"

local mesh = wg.mesh.rectangle { n = 12, cells = "quad-hexagon" }
local sol = wg.space(mesh, 2):project(1)
for step = 1, 30 do
  local before = sol
  sol = wg.solve { mesh = mesh, degree = 2, diffusion = sol, dirichlet = { left = 1, right = 2 } }
  local change = sol:errors { exact = before }.l2
  print(("step %2d: change %.1e"):format(step, change))
  if change < 1e-10 then
    break
  end
end

assert(sol:errors { exact = "sqrt(1 + 3*x)" }.l2 < 1e-7) -- u^2 is linear
