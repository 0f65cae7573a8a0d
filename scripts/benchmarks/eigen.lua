-- The table of docs/eigenvalues.md.
local wg = require "polywg"

for dim, name in ipairs { "square", "cube" } do
  for k = 0, 4 - dim do
    local sides = ({ [0] = { 6, 9, 12 }, { 4, 6, 8 }, { 4, 6, 8 }, { 2, 3, 4 } })[k]
    local cells, before = { name, k, table.concat(sides, ", ") }, nil
    for i, n in ipairs(sides) do
      local mesh = wg.mesh[name == "cube" and "box" or "rectangle"] { n = n }
      local now = math.abs(wg.eigen { mesh = mesh, degree = k }[1] / ((dim + 1) * math.pi ^ 2) - 1)
      cells[i + 3] = ("%.1e"):format(now)
        .. (before and (" (%.2f)"):format(math.log(before / now, n / sides[i - 1])) or "")
      before = now
    end
    print("| " .. table.concat(cells, " | ") .. " |")
  end
end
