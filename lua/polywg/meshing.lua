-- wg.mesh.voronoi and mesh:extrude.
local core = require "polywg.core"
local mesh = require "polywg.mesh"
local options = require "polywg.options"

local COUNT = options.integer(1, 0x7fffffff)

---@class polywg.VoronoiOptions
---@field domain polywg.Domain
---@field cells integer about this many
---@field seed? integer 1 by default
---@field lloyd? integer steps of smoothing; 10 by default
---@field density? string|fun(x: number, y: number, z?: number): number cells per unit of measure

---@param given polywg.VoronoiOptions
---@return polywg.Mesh
function mesh.voronoi(given)
  given = options.check("wg.mesh.voronoi", given, {
    domain = options.required(options.object "domain"),
    cells = options.required(COUNT),
    seed = options.kind("a whole number", options.integer(math.mininteger).accepts),
    lloyd = options.integer(0, 100000),
    density = options.kind("a function of the coordinates, an expression or a positive number",
      function(value)
        return type(value) == "function" or type(value) == "string"
          or options.positive.accepts(value)
      end),
  })
  local density = given.density
  if type(density) == "string" then
    density = require("polywg.data").compile(density, given.domain:info().dim,
      "wg.mesh.voronoi: density")
  end
  return core.voronoi(given.domain, given.cells, given.seed or 1, given.lloyd or 10, density)
end

---@param self polywg.Mesh
---@param given? {height?: number, layers?: integer, base?: string, lid?: string}
---@return polywg.Mesh
function core.Mesh.__index.extrude(self, given)
  local name = options.of_type "string"
  given = options.check("mesh:extrude", given,
    { height = options.positive, layers = COUNT, base = name, lid = name })
  return core.extrude(self, given.height or 1, given.layers or 1, given.base or "base",
    given.lid or "lid")
end
