-- wg.domain: shapes to be meshed, and their unions, differences and intersections.
local core = require "polywg.core"
local options = require "polywg.options"

local domain = {}

local NAME = options.of_type "string"

---@param shape "rectangle"|"box"
---@param dim integer
---@return fun(given?: {from?: number[], to?: number[], name?: string}): polywg.Domain
local function box_maker(shape, dim)
  local known = { from = options.point(dim), to = options.point(dim), name = NAME }
  return function(given)
    given = options.check("wg.domain." .. shape, given, known)
    return core[shape .. "_domain"](given.from or { 0, 0, 0 }, given.to or { 1, 1, 1 }, given.name)
  end
end

domain.rectangle = box_maker("rectangle", 2)
domain.box = box_maker("box", 3)

---@param given {[integer]: number[], name?: string} the vertices in order
---@return polywg.Domain
function domain.polygon(given)
  local what, point = "wg.domain.polygon", options.point(2)
  if type(given) ~= "table" then
    options.fail("%s: expected a list of points {x, y}, got %s", what, options.describe(given))
  end
  local vertices, named = table.move(given, 1, #given, 1, {}), {}
  for v = 1, #given do
    if not point.accepts(vertices[v]) then
      options.check_value(what, "vertex " .. v, vertices[v], point)
    end
  end
  for key, value in pairs(given) do
    if not vertices[key] then
      named[key] = value
    end
  end
  return core.polygon_domain(vertices, options.check(what, named, { name = NAME }).name)
end

---@param given? {center?: number[], radius?: number, segments?: integer, name?: string}
---@return polywg.Domain
function domain.disk(given)
  given = options.check("wg.domain.disk", given, {
    center = options.point(2),
    radius = options.positive,
    segments = options.integer(3, 1000000),
    name = NAME,
  })
  return core.disk_domain(given.center or { 0, 0 }, given.radius or 1, given.segments or 64,
    given.name)
end

---@param sign string
---@param combine fun(a: polywg.Domain, b: polywg.Domain): polywg.Domain
---@return fun(a: any, b: any): polywg.Domain
local function operator(sign, combine)
  return function(a, b)
    if core.class_of(a) ~= core.class_of(b) then
      options.fail("'%s' takes two domains, not %s and %s", sign, options.describe(a),
        options.describe(b))
    end
    return combine(a, b)
  end
end

core.Domain.__add = operator("+", core.union)
core.Domain.__sub = operator("-", core.difference)
core.Domain.__mul = operator("*", core.intersection)

---@param point number[]
---@return string
local function format_point(point)
  return ("(%.6g" .. (", %.6g"):rep(#point - 1) .. ")"):format(table.unpack(point))
end

---@param self polywg.Domain
---@return string
function core.Domain.__tostring(self)
  local info = self:info()
  local text = ("%dD domain: from %s to %s, %s %.6g"):format(info.dim, format_point(info.from),
    format_point(info.to), info.dim == 2 and "area" or "volume", info.measure)
  if info.pieces > 1 then
    text = ("%s, %d pieces"):format(text, info.pieces)
  end
  if info.holes > 0 then
    text = ("%s, %d hole%s"):format(text, info.holes, info.holes > 1 and "s" or "")
  end
  if #info.boundaries > 0 then
    text = ("%s; boundaries: %s"):format(text, table.concat(info.boundaries, ", "))
  end
  return text
end

return domain
