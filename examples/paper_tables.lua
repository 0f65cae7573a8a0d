-- The three tables of X. Ye and S. Zhang, "A stabilizer free weak Galerkin finite element method on
-- polytopal mesh: Part III" (arXiv:2009.08536), beside the published errors.
-- With the argument "all" it includes the last row of each series in 3D, which needs 8 GB.
local wg = require "polywg"

local everything = ...
assert(not everything or everything:find "^%-*all$", 'the only argument is "all"')

-- For each k: n in the first row, then each row's L2 and energy errors; n doubles from row to row.
local TABLES = {
  {
    cells = "trapezoid", dim = 2,
    [0] = { 64, 2.533e-4, 1.448e-3, 6.337e-5, 3.620e-4, 1.584e-5, 9.050e-5 },
    { 32, 9.360e-7, 2.156e-4, 5.851e-8, 2.696e-5, 3.663e-9, 3.371e-6 },
    { 16, 7.659e-7, 1.487e-4, 2.404e-8, 9.307e-6, 7.521e-10, 5.819e-7 },
    { 4, 1.439e-4, 9.642e-3, 2.319e-6, 3.065e-4, 3.646e-8, 9.620e-6 },
  },
  {
    cells = "quad-hexagon", dim = 2,
    [0] = { 64, 2.524e-4, 1.313e-3, 6.315e-5, 3.282e-4, 1.579e-5, 8.204e-5 },
    { 64, 4.117e-8, 1.620e-5, 2.574e-9, 2.025e-6, 1.615e-10, 2.531e-7 },
    { 16, 3.371e-7, 7.750e-5, 1.058e-8, 4.849e-6, 3.417e-10, 3.032e-7 },
    { 4, 5.538e-5, 4.462e-3, 8.817e-7, 1.414e-4, 1.382e-8, 4.436e-6 },
  },
  {
    cells = "wedge", dim = 3,
    [0] = { 8, 1.01282e-2, 1.2868e-1, 2.6250e-3, 3.2442e-2, 6.623e-4, 8.1278e-3 },
    { 8, 1.608e-4, 2.5002e-2, 1.02e-5, 3.1359e-3, 6e-7, 3.923e-4 },
    { 4, 3.973e-4, 7.0101e-2, 1.26e-5, 4.445e-3, 4e-7, 2.788e-4 },
    { 4, 7.113e-5, 1.988e-2, 1.126e-6, 6.295e-4, 1.767e-8, 1.974e-5 },
  },
}

-- One more mesh than the paper prints comes first, so that every row has a rate.
local function study(grid, k)
  local make = grid.dim == 2 and wg.mesh.rectangle or wg.mesh.box
  local meshes = {}
  for row = 0, (everything or grid.dim == 2) and 3 or 2 do
    meshes[row + 1] = make { n = (grid[k][1] << row) // 2, cells = grid.cells }
  end
  local exact = "sin(pi*x) * sin(pi*y)" .. (grid.dim == 3 and " * sin(pi*z)" or "")
  return wg.convergence { meshes = meshes, degree = k, exact = exact, dirichlet = 0 }
end

for number, grid in ipairs(TABLES) do
  print(("\nTable %d: %s cells"):format(number, grid.cells))
  print "k    n  projected_l2  rate   published      energy  rate   published"
  for k = 0, 3 do
    local rows = study(grid, k)
    for i = 2, #rows do
      local row, l2, energy = rows[i], grid[k][2 * i - 2], grid[k][2 * i - 1]
      print(("%d %4d    %.4e  %.2f  %.4e  %.4e  %.2f  %.4e"):format(k, grid[k][1] << i - 2,
        row.projected_l2, row.projected_l2_rate, l2, row.energy, row.energy_rate, energy))
      assert(row.projected_l2 <= 1.5 * l2 and row.energy <= 1.5 * energy)
      assert(number < 3 or k > 0 or math.abs(row.projected_l2 / l2 - 1) < 0.01)
    end
    assert(rows[#rows].projected_l2_rate >= (k == 0 and 2 or k + 3) - 0.15)
    assert(rows[#rows].energy_rate >= k + 2 - 0.15)
  end
end
