local wg = require "polywg"
local check = require "check"

local voronoi = wg.mesh.voronoi
local SQUARE, CUBE = wg.domain.rectangle(), wg.domain.box()

-- Awkward domains, scaled and then moved along the diagonal.
local function gallery(scale, shift)
  local function at(x, y, z)
    return { shift + scale * x, shift + scale * y, z and shift + scale * z }
  end
  local function rectangle(x0, y0, x1, y1, name)
    return wg.domain.rectangle { from = at(x0, y0), to = at(x1, y1), name = name }
  end
  local function disk(x, y, radius, name)
    return wg.domain.disk { center = at(x, y), radius = scale * radius, segments = 16, name = name }
  end
  local square, star = rectangle(0, 0, 1, 1), { name = "star" }
  local sieve = square
  for i = 0, 15 do
    local radius = i % 2 == 0 and 1 or 0.1
    star[i + 1] = at(radius * math.cos(i * math.pi / 8), radius * math.sin(i * math.pi / 8))
    sieve = sieve - disk((i % 4 + 1) / 5, (i // 4 + 1) / 5, 0.05, "holes")
  end
  return {
    square = square,
    sieve = sieve,
    star = wg.domain.polygon(star),
    ell = square - rectangle(0.5, 0, 1, 0.5, "notch"),
    slit = square - rectangle(0.5, 0.2, 0.5001, 2, "slit"),
    ring = disk(0, 0, 1, "outer") - disk(0, 0, 0.97, "inner"),
    pinhole = square - disk(0.3, 0.4, 1e-5, "pin"),
    touching = square - disk(0.3, 0.2, 0.2, "one") - disk(0.7, 0.2, 0.2, "two"),
    checkers = square + rectangle(1, 1, 2, 2) + rectangle(0, 2, 1, 3) + rectangle(-1, 1, 0, 2),
    islands = disk(0, 0, 1, "a") - disk(0, 0, 0.6, "b") + disk(0, 0, 0.3, "c") + disk(5, 5, 1e-3),
    strip = wg.domain.polygon { at(0, 0), at(1, 1), at(1, 1.001), at(0, 0.001) },
    cube = wg.domain.box { from = at(0, 0, 0), to = at(1, 1, 1) },
    slab = wg.domain.box { from = at(0, 0, 0), to = at(1, 2, 0.01), name = "skin" },
  }
end

-- A coordinate near `shift` is rounded, which moves the boundary by as much.
local function check_fit(mesh, domain, shift, label)
  local got, wanted = mesh:info(), domain:info()
  local rounding = 2 ^ -52 * math.abs(shift) * wanted.boundary_measure / wanted.measure
  check.near(got.measure, wanted.measure, 1e-12 + rounding, label)
  check.near(got.boundary_measure, wanted.boundary_measure, 1e-12 + rounding, label)
  check.equal(table.concat(got.boundaries, " "), table.concat(wanted.boundaries, " "), label)
  for axis = 1, wanted.dim do
    check.equal(got.from[axis], wanted.from[axis], label)
    check.equal(got.to[axis], wanted.to[axis], label)
  end
end

check.case("cells tile awkward domains, at any scale and place", function()
  for seed, place in ipairs { { 1, 0 }, { 1e-9, 0 }, { 1e6, 0 }, { 1, 1e6 } } do
    for name, domain in pairs(gallery(place[1], place[2])) do
      for _, cells in ipairs { 1, 2, 3, 8, 60 } do
        for _, lloyd in ipairs { 0, 5 } do
          local label = ("%s, %d cells, lloyd %d, seed %d"):format(name, cells, lloyd, seed)
          check_fit(voronoi { domain = domain, cells = cells, lloyd = lloyd, seed = seed }, domain,
            place[2], label)
        end
      end
    end
  end
end)

check.case("pieces so far apart that Qhull cannot tell their sites apart", function()
  local pair = SQUARE + wg.domain.rectangle { from = { 1e7, 0 }, to = { 1e7 + 1, 1 } }
  check_fit(voronoi { domain = pair, cells = 2000, lloyd = 0 }, pair, 1e7)
end)

check.case("a slit stays open, however narrow", function()
  local cracked = SQUARE - wg.domain.rectangle { from = { 0.5, 0.5 }, to = { 0.5 + 1e-10, 2 } }
  local mesh = voronoi { domain = cracked, cells = 100 }
  check_fit(mesh, cracked, 0)
  check.near(mesh:extrude():info().boundary_measure, 7, 1e-9)
end)

check.case("random shapes that meet in every way, up to rounding", function()
  local function at(x, y) return { 0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y } end
  local function tenths(least, most) return math.random(least, most) * 0.1 end
  for seed = 1, 60 do
    math.randomseed(seed)
    local domain = wg.domain.polygon { at(-0.1, 0), at(1, 0), at(1, 1), at(-0.1, 1) }
    for i = 1, 8 do
      local x, y, side = tenths(0, 10), tenths(0, 10), tenths(1, 5)
      local shape = wg.domain.polygon { at(x, y), at(x + side, y), at(x, y + side), name = "" .. i }
      domain = i % 3 == 0 and domain + shape or domain - shape
    end
    local mesh = voronoi { domain = domain, cells = seed, seed = seed }
    check_fit(mesh, domain, 0, "seed " .. seed)
  end
end)

check.case("a convex domain gets the cells that were asked for", function()
  for _, domain in ipairs { SQUARE, CUBE, wg.domain.disk() } do
    for _, cells in ipairs { 1, 2, 3, 4, 5, 200 } do
      check.equal(voronoi { domain = domain, cells = cells }:info().cells, cells)
    end
  end
end)

check.case("smoothing into a symmetric pattern", function()
  for seed = 1, 4 do
    local squares = voronoi { domain = SQUARE, cells = 4, lloyd = 400, seed = seed }
    check.equal(squares:info().vertices, 9)
    check.near(squares:cell(1).measure, 0.25, 1e-4)
    check_fit(voronoi { domain = CUBE, cells = 8, lloyd = 400, seed = seed }, CUBE, 0)
  end
end)

check.case("a cell is divided where it is cut, surrounds a hole or has too many sides", function()
  local domains = gallery(1, 0)
  check.equal(voronoi { domain = domains.checkers, cells = 1 }:info().cells, 4)
  local holed = voronoi { domain = domains.pinhole, cells = 1 }:info()
  check.equal(holed.vertices - holed.faces + holed.cells, 0, "Euler's formula with one hole")
  check.below(holed.cells, 4)
  local round = wg.domain.disk { segments = 1100 }
  check_fit(voronoi { domain = round, cells = 1 }, round, 0)
end)

local function cells_of(mesh)
  local i, count = 0, mesh:info().cells
  return function()
    i = i + 1
    return i <= count and mesh:cell(i) or nil
  end
end

local function spread_of_sizes(mesh)
  local info, sum = mesh:info(), 0
  for cell in cells_of(mesh) do
    sum = sum + (cell.measure * info.cells / info.measure - 1) ^ 2
  end
  return math.sqrt(sum / info.cells)
end

check.case("smoothing evens out the cells, also along holes", function()
  local plate = SQUARE - wg.domain.disk { center = { 0.5, 0.5 }, radius = 0.3 }
  for _, domain in ipairs { plate, CUBE } do
    check.above(spread_of_sizes(voronoi { domain = domain, cells = 300, lloyd = 0 }), 0.25)
    check.below(spread_of_sizes(voronoi { domain = domain, cells = 300 }), 0.12)
  end
end)

-- Relative to the size of its cell.
local function shortest_edge(mesh)
  local dim, least = mesh:info().dim, math.huge
  for cell in cells_of(mesh) do
    for _, face in ipairs(cell.faces) do
      for i = 1, #face do
        local a, b, squared = cell.vertices[face[i]], cell.vertices[face[i % #face + 1]], 0
        for axis = 1, dim do
          squared = squared + (a[axis] - b[axis]) ^ 2
        end
        least = math.min(least, math.sqrt(squared) / cell.measure ^ (1 / dim))
      end
    end
  end
  return least
end

check.case("no edge is tiny", function()
  check.above(shortest_edge(voronoi { domain = SQUARE, cells = 2000, lloyd = 0 }), 0.05)
  check.above(shortest_edge(voronoi { domain = CUBE, cells = 500 }), 2e-3)
end)

check.case("faces in space stay flat, so two cells share one at most", function()
  for cell in cells_of(voronoi { domain = CUBE, cells = 300, lloyd = 0 }) do
    local seen = {}
    for _, neighbour in ipairs(cell.neighbours) do
      check.equal(seen[neighbour], nil)
      seen[neighbour] = neighbour > 0 or nil
    end
  end
end)

local function share_where(mesh, test)
  local count = 0
  for cell in cells_of(mesh) do
    count = count + (test(table.unpack(cell.centroid)) and 1 or 0)
  end
  return count / mesh:info().cells
end

check.case("the cells follow the density, however long they are smoothed", function()
  local function left(x) return x < 0.5 end
  local function density(x) return 9 ^ (-2 * x) end -- nine tenths of it is on the left
  for _, lloyd in ipairs { 0, 100 } do
    for domain, cells in pairs { [SQUARE] = 400, [CUBE] = 200 } do
      local mesh = voronoi { domain = domain, cells = cells, lloyd = lloyd, density = density }
      check.near(share_where(mesh, left), 0.9, 0.05)
    end
  end
  local function near_left(x) return math.max(0, 0.25 - x) end
  check.above(share_where(voronoi { domain = SQUARE, cells = 200, density = near_left }, left), 0.9)
end)

check.case("a singular density grades the cells over many decades", function()
  local disk = wg.domain.disk()
  local mesh = voronoi { domain = disk, cells = 1000,
    density = function(x, y) return (x * x + y * y + 1e-18) ^ -1 end }
  check_fit(mesh, disk, 0)
  check.near(share_where(mesh, function(x, y) return x * x + y * y < 1e-12 end), 1 / 3, 0.1)
end)

check.case("the density may be an expression", function()
  local function first_cell(density)
    return voronoi { domain = CUBE, cells = 20, density = density }:cell(1).measure
  end
  check.near(first_cell "1 + x + exp(z)",
    first_cell(function(x, _, z) return 1 + x + math.exp(z) end), 1e-9)
  check.raises(function() voronoi { domain = SQUARE, cells = 5, density = "1 + z" } end,
    "density", "'z'")
  check.raises(function() voronoi { domain = SQUARE, cells = 5, density = "1 +" } end,
    "density", "not a Lua expression")
end)

check.case("the seed decides the mesh", function()
  local function fingerprint(seed)
    return voronoi { domain = SQUARE, cells = 50, seed = seed }:cell(20).measure
  end
  check.equal(fingerprint(nil), fingerprint(1))
  check.equal(fingerprint(-7), fingerprint(-7))
  check.equal(fingerprint(1) == fingerprint(2), false)
end)

check.case("misuse", function()
  local function with(density)
    return function() voronoi { domain = SQUARE, cells = 10, density = density } end
  end
  check.raises(function() voronoi { cells = 10 } end, "'domain' is missing")
  check.raises(function() voronoi { domain = wg.mesh.box(), cells = 1 } end, "not a mesh")
  check.raises(function() voronoi { domain = SQUARE, cells = 0 } end, "'cells'")
  check.raises(function() voronoi { domain = CUBE, cells = 2e9 } end, "2e+09 cells", "limit")
  check.raises(function() voronoi { domain = SQUARE, cells = 5, lloyd = -1 } end, "'lloyd'")
  check.raises(with {}, "'density'")
  check.raises(with(function() return -1 end), "density is -1 at (")
  check.raises(with(function() return 0 end), "density is zero")
  check.raises(with(function() end), "density", "returned nil")
  check.raises(with(function() error "broken" end), "density", "broken")
  check.raises(with(function(x, y) return (x * x + y * y) ^ -2 end), "too small", "integral")
end)

check.done()
