-- wg.mesh.read restores what mesh:write saves, today's files and those of earlier releases.
local check = require "check"
local fixtures = require "fixtures"
local wg = require "polywg"

local function check_restored(mesh, extension)
  mesh:write("first" .. extension)
  local restored = wg.mesh.read("first" .. extension)
  check.equal(fixtures.describe(restored), fixtures.describe(mesh))
  restored:write("second" .. extension)
  check.equal(check.read_file("second" .. extension) == check.read_file("first" .. extension), true)
end

local ODD_NAMES = { "two words", "50%", "%41", '<a b="c">&amp;', "line\nbreak\t\r\1", "é壁\u{1D6E4}",
  "\xE9\xFF\xC0\x80", "\u{FFFE}\u{D800}", "METADATA", "NULL_ARRAY", " " }

local function with_odd_names(mesh)
  for i, name in ipairs { ("long"):rep(500), table.unpack(ODD_NAMES) } do
    local function test(x) return x < 0.3 + i / 20 end
    mesh = mesh:mark_boundary(name, test):mark_region(name, test)
  end
  return mesh
end

-- The plate, with a field of each name.
local function with_fields(names)
  local arrays = {}
  for i, name in ipairs(names) do
    local encoded = name:gsub(".", function(c) return ("%%%02X"):format(c:byte()) end)
    arrays[i] = encoded .. " 2 4 double\n0 0 nan -inf 0.1 -0.0 5e-324 " .. i
  end
  return wg.mesh.read(fixtures.edited("plate_51.vtk", "FieldData 1",
    ("FieldData %d\n%s"):format(#names + 1, table.concat(arrays, "\n"))))
end

local function bent(x, y, z)
  return x + 0.1 * math.sin(3 * y), y / 3 + 0.05 * x * x, z and z + 0.2 * x * y
end

for _, extension in ipairs { ".vtk", ".vtu", ".VTU" } do
  check.case("polygons in " .. extension, function()
    local hexagons = wg.mesh.rectangle { n = 5, cells = "hexagon" }
    check_restored(with_odd_names(hexagons:map(bent)), extension)
    check_restored(wg.mesh.rectangle { n = 2, cells = "triangle" }, extension)
  end)

  check.case("polyhedra with warped faces in " .. extension, function()
    check_restored(with_odd_names(wg.mesh.box { n = 3 }:map(bent)), extension)
    check_restored(wg.mesh.box { n = 2, cells = "tetrahedron" }, extension)
  end)

  check.case("hanging nodes in " .. extension, function()
    check_restored(fixtures.read "hanging.off", extension)
    check_restored(wg.mesh.box { n = 2 }:map(bent):refine { 1 }, extension)
  end)

  check.case("vertices in no cell in " .. extension, function()
    check_restored(fixtures.read("two_pieces.vtu", { glue = true }), extension)
  end)

  check.case("fields in " .. extension, function()
    local mesh = with_fields(ODD_NAMES)
    check.equal(mesh:field "%41"[3][2], 3)
    check_restored(mesh, extension)
  end)
end

check.case("files in format 1", function()
  local function above(_, _, z) return z > 1 end
  local house = fixtures.read "house.vtu":mark_boundary("roof", above):mark_region("attic", above)
  for name, mesh in pairs { house = house, plate = fixtures.read "plate_41.msh" } do
    for _, extension in ipairs { ".vtk", ".vtu" } do
      local stored = fixtures.read("stored_1_" .. name .. extension)
      check.equal(fixtures.describe(stored), fixtures.describe(mesh))
    end
  end
end)

check.case("a failed write leaves the earlier file", function()
  local mesh = with_fields { ("long"):rep(100) }
  check.write_file("kept.vtk", "earlier")
  check.raises(function() mesh:write "kept.vtk" end, "mesh:write", "write .vtu")
  check.equal(check.read_file "kept.vtk", "earlier")
  check_restored(mesh, ".vtu")
  check.raises(function() mesh:write "mesh.msh" end, "must end in .vtk or .vtu")
  check.raises(function() mesh:write "absent/mesh.vtk" end, "cannot write 'absent/mesh.vtk'")
  check.raises(function() mesh:write() end, "the path must be a string")
end)

check.done()
