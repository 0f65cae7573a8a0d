-- Properties that hold on any mesh, tried on random polygons and polyhedra. A failure names its
-- seed. `polywg test_properties.lua FIRST LAST` tries other seeds.
local wg = require "polywg"
local check = require "check"
local shapes = require "shapes"

local function between(low, high)
  return low + (high - low) * math.random()
end

local function permutation(count)
  local order = {}
  for i = 1, count do
    table.insert(order, math.random(i), i)
  end
  return order
end

local function map_list(list, f)
  local mapped = {}
  for i, item in ipairs(list) do
    mapped[i] = f(item, i)
  end
  return mapped
end

-- A polygon with spikes and notches, whose corners go once round the origin.
local function star()
  local count, corners = math.random(4, 12), {}
  for i = 1, count do
    local angle, radius = 2 * math.pi * (i + between(-0.35, 0.35)) / count, between(0.2, 1)
    corners[i] = { radius * math.cos(angle), radius * math.sin(angle) }
  end
  return corners
end

local function one_polygon()
  local corners = star()
  return wg.mesh.new { vertices = corners, cells = { map_list(corners, function(_, i)
    return i
  end) } }
end

local function shaken(mesh, reach)
  return mesh:map(function(x, y, z)
    return x + between(-reach, reach), y + between(-reach, reach), z and z + between(-reach, reach)
  end)
end

local function some_cells(mesh)
  return { table.unpack(permutation(mesh:info().cells), 1, math.min(2, mesh:info().cells)) }
end

-- All faces are flat: a warped one is cut up by its vertex numbers, so its shape depends on them.
local FAMILIES = {
  ["shaken triangles"] = function()
    return shaken(wg.mesh.rectangle { n = 3, cells = "triangle" }, 0.06)
  end,
  ["shaken tetrahedra"] = function()
    return shaken(wg.mesh.box { n = { 2, 1, 1 }, cells = "tetrahedron" }, 0.1)
  end,
  ["a polygon and its parts"] = function()
    local mesh = one_polygon():refine()
    return mesh:refine(some_cells(mesh))
  end,
  ["merged triangles"] = function()
    return shaken(wg.mesh.rectangle { n = 5, cells = "triangle" }, 0.03)
      :agglomerate { cells = math.random(3, 9) }
  end,
  ["shaken hexagons"] = function()
    return shaken(wg.mesh.rectangle { n = 3, cells = "hexagon" }, 0.025)
  end,
  ["rectangles with hanging nodes"] = function()
    return shapes.boxes(shapes.random_boxes(2, math.random(2, 9)))
  end,
  ["prisms over a polygon"] = function()
    return one_polygon():extrude { height = between(0.3, 2), layers = 2 }
  end,
  ["merged tetrahedra"] = function()
    return shaken(wg.mesh.box { n = { 2, 1, 1 }, cells = "tetrahedron" }, 0.1)
      :agglomerate { cells = math.random(2, 4) }
  end,
  ["boxes with hanging nodes"] = function()
    return shapes.boxes(shapes.random_boxes(3, math.random(2, 4)))
  end,
}

-- The tables for wg.mesh.new.
local function tables_of(mesh)
  local info, vertices, cells = mesh:info(), {}, {}
  for c = 1, info.cells do
    local cell = mesh:cell(c)
    local function number(position)
      vertices[cell.vertex_numbers[position]] = cell.vertices[position]
      return cell.vertex_numbers[position]
    end
    cells[c] = info.dim == 2 and map_list(cell.vertices, function(_, i) return number(i) end)
      or map_list(cell.faces, function(loop) return map_list(loop, number) end)
  end
  return vertices, cells
end

-- The same cells with new numbers for everything, and each loop started anywhere, either way round.
local function renumbered(mesh)
  local vertices, cells = tables_of(mesh)
  local used = {}
  for v in pairs(vertices) do
    used[#used + 1] = v
  end
  table.sort(used)
  local new_number, new_vertices = {}, {}
  for i, place in ipairs(permutation(#used)) do
    new_number[used[i]], new_vertices[place] = place, vertices[used[i]]
  end
  local function turned(loop)
    local start, way = math.random(#loop), 2 * math.random(0, 1) - 1
    return map_list(loop, function(_, i) return new_number[loop[(start + way * i) % #loop + 1]] end)
  end
  return wg.mesh.new { vertices = new_vertices, cells = map_list(permutation(#cells), function(c)
    return mesh:info().dim == 2 and turned(cells[c])
      or map_list(permutation(#cells[c]), function(f) return turned(cells[c][f]) end)
  end) }
end

-- A random rotation or reflection with a scale and a shift, and the way back.
local function similarity(dim)
  local scale, mirror = 10 ^ between(-6, 6), 2 * math.random(0, 1) - 1
  local a, b, shift = between(0, 7), dim == 3 and between(0, 7) or 0, between(-3, 3)
  local function rotate(p, q, angle)
    return p * math.cos(angle) - q * math.sin(angle), p * math.sin(angle) + q * math.cos(angle)
  end
  local function forth(x, y, z)
    x, y = rotate(mirror * x, y, a)
    y, z = rotate(y, z or 0, b)
    return scale * (x + shift), scale * y, dim == 3 and scale * z or nil
  end
  local function back(x, y, z)
    y, z = rotate(y / scale, (z or 0) / scale, -b)
    x, y = rotate(x / scale - shift, y, -a)
    return mirror * x, y, dim == 3 and z or nil
  end
  return forth, back, scale
end

local function unmoved(...)
  return ...
end

-- Numbers that do not depend on where the mesh is. The solution is no polynomial, but the data are,
-- so that quadrature adds nothing.
local function invariants(mesh, k, back, scale)
  local function source(...)
    local x, y, z = back(...)
    return (3 + x * y - (z or 0)) / scale ^ 2
  end
  local sol = wg.solve { mesh = mesh, degree = k, source = source, reaction = 2 / scale ^ 2,
    dirichlet = function(...) return back(...) ^ 2 end }
  local dim, size = mesh:info().dim, sol:errors { exact = 0 }
  check.below(sol:balance(), 1e-11, "the balance")
  return { measure = mesh:info().measure / scale ^ dim, integral = sol:integral() / scale ^ dim,
    flux = sol:flux() / scale ^ (dim - 2), norm = size.projected_l2 ^ 2 / scale ^ dim,
    energy = size.energy ^ 2 / scale ^ (dim - 2) }
end

-- A number that tells one way of cutting the cells into simplices from another.
local function subdivision(mesh, back, scale)
  local function weight(point)
    local x, y, z = back(table.unpack(point))
    return x + 2.3 * y + 3.7 * (z or 0)
  end
  local space, sum = wg.space(mesh, 0), 0
  for c = 1, mesh:info().cells do
    for _, corners in ipairs(space:lambda(c).simplices) do
      for _, a in ipairs(corners) do
        for _, b in ipairs(corners) do
          local square = (a[1] - b[1]) ^ 2 + (a[2] - b[2]) ^ 2 + ((a[3] or 0) - (b[3] or 0)) ^ 2
          sum = sum + math.sqrt(square) / scale * (2 + math.sin(weight(a)))
        end
      end
    end
  end
  return sum
end

-- The weak gradient of a polytope depends on how it is cut, and that on its vertex numbers. Two
-- cuts give two methods, which agree only as far as they are accurate.
local function check_same(mesh, moved, k, back, scale)
  local found, expected = invariants(moved, k, back, scale), invariants(mesh, k, unmoved, 1)
  local same_cut = math.abs(subdivision(moved, back, scale) - subdivision(mesh, unmoved, 1)) < 1e-9
  assert(same_cut or mesh:quality().simplices.max > 1)
  for name, value in pairs(expected) do
    check.near(found[name], value, (same_cut or name == "measure") and 1e-10 or 0.05, name)
  end
end

local function as_text(value)
  return type(value) ~= "table" and ("%q"):format(value)
    or "{" .. table.concat(map_list(value, as_text), ", ") .. "}"
end

local function check_restored(mesh, path)
  local limit = mesh:cell(1).centroid[1]
  mesh = mesh:mark_region("west", function(x) return x <= limit + mesh:info().h / 1000 end)
    :mark_boundary("all round", function() return true end)
  mesh:write(path)
  local restored = wg.mesh.read(path)
  check.equal(tostring(restored), tostring(mesh))
  for c = 1, mesh:info().cells do
    local cell, expected = restored:cell(c), mesh:cell(c)
    for _, key in ipairs { "vertices", "faces", "neighbours", "regions", "measure" } do
      check.equal(as_text(cell[key]), as_text(expected[key]), key)
    end
  end
end

local PROPERTIES = {}

function PROPERTIES.exactness(mesh, k)
  check.below(check.exactness(mesh, k), 1e-11)
  check.below(check.exactness(renumbered(mesh):map((similarity(mesh:info().dim))), k), 1e-11)
end

function PROPERTIES.similarity(mesh, k)
  local forth, back, scale = similarity(mesh:info().dim)
  check_same(mesh, mesh:map(forth), k, back, scale)
end

function PROPERTIES.renumbering(mesh, k)
  check_same(mesh, renumbered(mesh), k, unmoved, 1)
end

function PROPERTIES.storage(mesh)
  mesh = renumbered(mesh):map((similarity(mesh:info().dim)))
  check_restored(mesh, "random.vtk")
  check_restored(mesh, "random.vtu")
end

for family, make in pairs(FAMILIES) do
  for property, holds in pairs(PROPERTIES) do
    for seed = tonumber(arg[1] or 1), tonumber(arg[2] or 4) do
      check.case(("%s of %s, seed %d"):format(property, family, seed), function()
        math.randomseed(seed)
        local mesh = make()
        holds(mesh, seed % (mesh:info().dim == 2 and 4 or 3))
      end)
    end
  end
end

check.done()
