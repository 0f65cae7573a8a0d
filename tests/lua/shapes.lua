-- Awkward cells and meshes that several tests use.
local wg = require "polywg"
local check = require "check"

local shapes = {}

-- A rigid motion after which no coordinate is exact.
function shapes.turn(x, y, z)
  x, y = 0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y
  if not z then
    return x, y
  end
  return x, 0.6 * y - 0.8 * z, 0.8 * y + 0.6 * z
end

-- Rounds to single precision.
function shapes.round(...)
  local format = ("f"):rep(select("#", ...))
  return table.unpack({ format:unpack(format:pack(...)) }, 1, #format)
end

-- A mesh of boxes {from, to} that share their equal corners, and list no others.
function shapes.boxes(boxes, move)
  local dim = #boxes[1][1]
  local unit = (dim == 2 and wg.mesh.rectangle or wg.mesh.box) {}:cell(1)
  local vertices, numbers, cells = {}, {}, {}
  local function vertex(box, corner)
    local point = {}
    for axis = 1, dim do
      point[axis] = box[unit.vertices[corner][axis] + 1][axis] + 0.0
    end
    local key = table.concat(point, " ")
    if not numbers[key] then
      vertices[#vertices + 1] = move and { move(table.unpack(point)) } or point
      numbers[key] = #vertices
    end
    return numbers[key]
  end
  for c, box in ipairs(boxes) do
    local faces = {}
    for f, loop in ipairs(dim == 2 and { { 1, 2, 3, 4 } } or unit.faces) do
      faces[f] = {}
      for i, corner in ipairs(loop) do
        faces[f][i] = vertex(box, corner)
      end
    end
    cells[c] = dim == 2 and faces[1] or faces
  end
  return wg.mesh.new { vertices = vertices, cells = cells }
end

-- The unit square or cube, cut at random into boxes whose corners are multiples of 1/16.
function shapes.random_boxes(dim, count)
  local boxes = { { { table.unpack({ 0, 0, 0 }, 1, dim) }, { table.unpack({ 1, 1, 1 }, 1, dim) } } }
  while #boxes < count do
    local box, axis, level = boxes[math.random(#boxes)], math.random(dim), math.random(15) / 16
    if box[1][axis] < level and level < box[2][axis] then
      local upper = { { table.unpack(box[1]) }, { table.unpack(box[2]) } }
      upper[1][axis], box[2][axis] = level, level
      boxes[#boxes + 1] = upper
    end
  end
  return boxes
end

local function cube_beside_four(move)
  local boxes = { { { 0, 0, 0 }, { 2, 2, 2 } } }
  for i = 0, 3 do
    boxes[i + 2] = { { i % 2, i // 2, 2 }, { i % 2 + 1, i // 2 + 1, 3 } }
  end
  return shapes.boxes(boxes, move)
end

-- Meshes with hanging nodes that the coarse cells do not list, and their measures once joined.
function shapes.seams()
  local function sample(mesh, measure, boundary_measure)
    return { mesh = mesh, measure = measure, boundary_measure = boundary_measure }
  end
  local cube = { { 0, 0, 0 }, { 3, 3, 3 } }
  return {
    ["a square beside two halves"] = sample(shapes.boxes { { { 0, 0 }, { 2, 2 } },
      { { 2, 0 }, { 3, 1 } }, { { 2, 1 }, { 3, 2 } } }, 6, 10),
    ["offset bricks"] = sample(shapes.boxes { { { 0, 0 }, { 2, 1 } },
      { { 1, 1 }, { 3, 2 } } }, 4, 10),
    ["a cube under four"] = sample(cube_beside_four(), 12, 32),
    ["a warped face under four"] = sample(cube_beside_four(function(x, y, z)
      return x, y, z == 2 and z + 0.1 * (x - 1) * (y - 1) or z
    end), 12, 32),
    ["a cube within a face"] = sample(shapes.boxes { cube, { { 1, 1, 3 }, { 2, 2, 4 } } }, 28, 58),
    ["crossed beams"] = sample(shapes.boxes { { { 0, 1, 0 }, { 3, 2, 1 } },
      { { 1, 0, 1 }, { 2, 3, 2 } } }, 6, 26),
    ["crossed diagonals"] = sample(wg.mesh.new {
      vertices = { { 1, 0, 0 }, { 0, 1, 0 }, { -1, 0, 0 }, { 0, -1, 0 },
        { 0, 0, 1 }, { 0, 0, -1 } },
      cells = { shapes.tetrahedron(1, 2, 3, 5), shapes.tetrahedron(1, 3, 4, 5),
        shapes.tetrahedron(1, 2, 4, 6), shapes.tetrahedron(2, 3, 4, 6) },
    }, 4 / 3, 4 * math.sqrt(3)),
  }
end

-- One polygon that winds inward.
function shapes.spiral()
  local vertices = { { 0, 0 }, { 5, 0 }, { 5, 5 }, { 0, 5 }, { 0, 2 }, { 3, 2 }, { 3, 3 }, { 1, 3 },
    { 1, 4 }, { 4, 4 }, { 4, 1 }, { 0, 1 } }
  return wg.mesh.new { vertices = vertices, cells = { { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 } } }
end

function shapes.tetrahedron(a, b, c, d)
  return { { a, b, c }, { a, b, d }, { a, c, d }, { b, c, d } }
end

-- The vertices and faces of a prism of height 1 over a polygon.
function shapes.prism(polygon)
  local n, vertices, faces = #polygon, {}, { {}, {} }
  for i, p in ipairs(polygon) do
    vertices[i], vertices[n + i] = { p[1], p[2], 0 }, { p[1], p[2], 1 }
    faces[1][i], faces[2][i] = i, n + i
    faces[i + 2] = { i, i % n + 1, i % n + 1 + n, i + n }
  end
  return { vertices = vertices, cells = { faces } }
end

-- A triangular prism with its top turned and its sides folded inward: Schoenhardt's polyhedron,
-- which no tetrahedra on its own vertices fill. From 60 degrees on it crosses itself.
function shapes.twisted_prism(degrees)
  local vertices, faces = {}, { { 1, 2, 3 }, { 4, 5, 6 } }
  for i = 1, 3 do
    local angle, after = math.rad(120 * i), i % 3 + 1
    vertices[i] = { math.cos(angle), math.sin(angle), 0 }
    angle = angle + math.rad(degrees)
    vertices[i + 3] = { math.cos(angle), math.sin(angle), 1 }
    faces[2 * i + 1], faces[2 * i + 2] = { i, after, after + 3 }, { i, after + 3, i + 3 }
  end
  return { vertices = vertices, cells = { faces } }
end

-- One cell that is the union of unit cubes. `layers` are rows of text, with # for a cube.
function shapes.voxels(layers)
  local boxes = {}
  for z, layer in ipairs(layers) do
    for y, row in ipairs(layer) do
      for x in row:gmatch "()#" do
        boxes[#boxes + 1] = { { x - 1, y - 1, z - 1 }, { x, y, z } }
      end
    end
  end
  local mesh, vertices, faces = shapes.boxes(boxes), {}, {}
  for c = 1, #boxes do
    local cell = mesh:cell(c)
    for f, loop in ipairs(cell.faces) do
      for i, position in ipairs(loop) do
        loop[i] = cell.vertex_numbers[position]
        vertices[loop[i]] = cell.vertices[position]
      end
      faces[#faces + 1] = cell.neighbours[f] == 0 and loop or nil
    end
  end
  return { vertices = vertices, cells = { faces } }
end

-- Single awkward polyhedra, and their volumes.
function shapes.polyhedra()
  local function sample(given, measure)
    return { mesh = wg.mesh.new(given), measure = measure }
  end
  local function twisted(degrees)
    local volume = math.sqrt(3) / 2 * (1 + math.cos(math.rad(degrees + 60)))
    return sample(shapes.twisted_prism(degrees), volume)
  end
  return {
    L = sample(shapes.prism { { 0, 0 }, { 2, 0 }, { 2, 1 }, { 1, 1 }, { 1, 2 }, { 0, 2 } }, 3),
    U = sample(shapes.prism { { 0, 0 }, { 1.5, 0 }, { 3, 0 }, { 3, 3 }, { 2, 3 }, { 2, 1 },
      { 1, 1 }, { 1, 3 }, { 0, 3 } }, 7),
    ["thin slot"] = sample(shapes.prism { { 0, 0 }, { 2, 0 }, { 2, 2 }, { 1.001, 2 },
      { 1.001, 0.5 }, { 1, 0.5 }, { 1, 2 }, { 0, 2 } }, 3.9985),
    ["twisted by 30"] = twisted(30),
    ["twisted by 58"] = twisted(58),
    ["a tetrahedron with a hanging node"] = sample({
      vertices = { { 0, 0, 0 }, { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 0.5, 0, 0 } },
      cells = { { { 1, 5, 2, 3 }, { 1, 5, 2, 4 }, { 1, 3, 4 }, { 2, 3, 4 } } },
    }, 1 / 6),
    ring = sample(shapes.voxels { { "###", "#.#", "###" } }, 8),
    ["touching itself"] = sample(shapes.voxels { { "###", "#.#", "##." } }, 7),
    cup = sample(shapes.voxels { { "###", "###", "###" }, { "###", "#.#", "###" } }, 17),
  }
end

-- All four errors must fall at their full orders, between meshes of the unit square or cube whose
-- cells differ by `ratio` in size. The rates may fall short by `scatter`.
function shapes.check_orders(coarse, fine, k, ratio, scatter)
  local dim = coarse:info().dim
  local exact = "sin(pi*x) * sin(pi*y)" .. (dim == 3 and " * sin(pi*z)" or "")
  local function errors(mesh)
    local sol = wg.solve { mesh = mesh, degree = k, source = dim .. "*pi^2 * " .. exact }
    return sol:errors { exact = exact }
  end
  local before, after, high = errors(coarse), errors(fine), k == 0 and 2 or k + 3
  for norm, order in pairs { projected_l2 = high, l2 = high, energy = k + 2, gradient = k + 2 } do
    local rate = math.log(before[norm] / after[norm], ratio)
    check.above(rate, order - scatter, ("%s at k = %d"):format(norm, k))
  end
end

return shapes
