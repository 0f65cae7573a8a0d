-- mesh:quality(): the sizes and shapes of the cells, as a table that prints as a report.
local core = require "polywg.core"

local MEASURES = { "diameter", "measure", "aspect_ratio", "edge_ratio", "faces", "simplices" }

---@class polywg.Range
---@field min number
---@field mean number
---@field max number

---@class polywg.Quality
---@field cells integer
---@field nonconvex integer
---@field diameter polywg.Range
---@field measure polywg.Range
---@field aspect_ratio polywg.Range
---@field edge_ratio polywg.Range
---@field faces polywg.Range
---@field simplices polywg.Range
---@field worst {cell: integer, aspect_ratio: number, edge_ratio: number, centroid: number[]}[]
local Quality = {}

---@param self polywg.Quality
---@return string
function Quality.__tostring(self)
  local lines = {
    ("cells: %d, of which %d not convex"):format(self.cells, self.nonconvex),
    ("%-12s %10s %10s %10s"):format("", "min", "mean", "max"),
  }
  for _, name in ipairs(MEASURES) do
    local range = self[name]
    lines[#lines + 1] = ("%-12s %10.4g %10.4g %10.4g"):format(name, range.min, range.mean,
      range.max)
  end
  lines[#lines + 1] = ("%-12s %12s %10s  %s"):format("worst cells", "aspect_ratio", "edge_ratio",
    "centroid")
  for _, worst in ipairs(self.worst) do
    local place = ("%.4g"):rep(#worst.centroid, ", "):format(table.unpack(worst.centroid))
    lines[#lines + 1] = ("%-12d %12.4g %10.4g  (%s)"):format(worst.cell, worst.aspect_ratio,
      worst.edge_ratio, place)
  end
  return table.concat(lines, "\n")
end

---@param mesh polywg.Mesh
---@return polywg.Quality
return function(mesh)
  return setmetatable(core.quality(mesh), Quality)
end
