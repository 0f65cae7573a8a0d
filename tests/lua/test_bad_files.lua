-- A malformed file gives one error with its name, the place, and what was expected.
local check = require "check"
local fixtures = require "fixtures"
local wg = require "polywg"

local function refused(path, ...)
  check.raises(function() wg.mesh.read(path) end, path .. ": ", ...)
end

check.write_file("house.ele", fixtures.text "house.ele")

-- The fixture, a text in it, what replaces that, and then parts of the message.
for _, fault in ipairs {
  { "plate.typ2", "1.25 0.0", "nan 0.0", "line 5: expected a finite coordinate, found nan" },
  { "plate.off", "1.25 0.0", "1e999 0.0", "line 6: expected a finite coordinate, found infinity" },
  { "plate.obj", "1.25 0.0", "-NaN(ind) 0.0", "line 5: expected a finite coordinate" },
  { "plate_22.msh", "1.25 0.0", "nan 0.0", "line 16: expected a finite coordinate" },
  { "plate_42.vtk", "1.25 0.0", "nan 0.0", "line 8: expected a finite coordinate" },
  { "plate.vtu", "1.25 0.0", "nan 0.0", "line 9: expected a finite coordinate" },
  { "house.node", "0.5 0.5", "nan 0.5", "line 11: expected a finite coordinate" },
  { "house_fvca6.msh", "0.5 0.5", "nan 0.5", "line 26: expected a finite coordinate" },
  { "plate.typ2", "1.25 0.0", "1,25 0,0", "line 5: expected a coordinate, found '1,25'" },
  { "plate.obj", "v 0.5 0.0 0", "v 0.5", "line 4", "a coordinate, found the end of the line" },

  { "plate.typ2", "3 2 3 4", "3 2 3 7", "cell 2: line 12: expected a vertex number from 1 to 6" },
  { "plate.off", "3 1 4 3", "3 1 4 6", "line 12: expected a vertex number from 0 to 5, found 6" },
  { "plate.obj", "f -5", "f -7", "line 16: expected a vertex number from 1 to 6, found -7" },
  { "plate_41.msh", "6 2 5 4", "6 2 5 9", "line 49: expected the tag of one node, found 9" },
  { "plate_22.msh", "60 0.0", "10 0.0", "line 23", "found 10, which $Nodes gives twice" },
  { "plate_42.vtk", "3 1 4 3", "3 1 4 6", "line 21", "expected a point number from 0 to 5" },
  { "plate_42.vtk", "3 1 4 3", "3 1 4 2.5", "line 21", "found 2.5" },
  { "house.vtu", "3 7 4 8", "3 7 4 9", "line 29", "expected a point number from 0 to 8" },
  { "house_fvca6.msh", "5 2 7 8 9 10", "5 2 7 8 9 11", "line 29: expected a face number" },
  { "house.node", "\n5 0.0", "\n7 0.0", "line 7: expected node 5, found 7" },

  { "plate.typ2", "\n6\n", "\n1000000000000\n", "line 2", "number of vertices", "the limit of" },
  { "plate.off", "6 3 0", "6 2000000000 0", "line 3", "number of polygons", "the limit of" },
  { "plate_22.msh", "\n6\n", "\n1000000000000\n", "line 13", "number of nodes", "the limit of" },
  { "plate_41.msh", "2 6 1 6", "2 1000000000000 1 6", "line 21", "the limit of" },
  { "plate_42.vtk", "POINTS 6", "POINTS 700000000", "line 5", "the limit of" },
  { "plate_42.vtk", "speed 2 4", "speed 2000000000 2000000000", "the limit of" },
  { "plate.vtu", 'Points="6"', 'Points="1000000000000"', "line 4", "the limit of" },
  { "plate.vtu", 'Points="6"', 'Points="700000000"', "expected 2100000000 values", "found 18" },
  { "house.node", "9 3 0 0", "1000000000000 3 0 0", "line 2", "the limit of" },

  { "plate.typ2", "cells\n3", "cells\n2", "line 13: expected the end of the cells" },
  { "plate.off", "6 3 0", "6 2 0", "line 12: expected the end of the file" },
  { "plate_22.msh", "\n10\n", "\n9\n", "line 32: expected $EndElements, found '10'" },
  { "plate_41.msh", "5 6 1 6", "4 6 1 6", "line 38: expected the number of elements to be 4" },
  { "plate_51.vtk", "CELL_DATA 4\nFIELD FieldData 1\nk 1 4 double\n0",
    "CELL_DATA 3\nSCALARS k int\n", "expected 4 values in the array 'k', found 3" },
  { "plate.vtu", "4 7 10", "4 3 10", "expected an offset from 4 to 10, found 3" },
  { "house_42.vtk", "22 5", "22 4", "expected the end of the list" },

  { "plate_41.msh", "4.1 0 8", "4 0 8", "line 2: expected MSH version 2.x or 4.1", "convert" },
  { "plate_41.msh", "2 1 3 1", "2 1 34 1", "line 45: expected the type of an element" },
  { "plate_41.msh", '"outer"', '"outer', "line 7: expected a name between quotes" },
  { "plate_42.vtk", "8 3 5 7", "8 3 5 41", "line 23: expected a cell type", "41" },
  { "plate_42.vtk", "8 3 5 7", "8 3 9 7", "line 20: expected 4 points for a cell of type 9" },
  { "plate_42.vtk", "UNSTRUCTURED_GRID", "TABLE", "line 4: expected a data set such as" },
  { "plate_42.vtk", "6 double", "6 real", "line 5: expected a data type", "found 'real'" },
  { "plate_42.vtk", "UNSTRUCTURED_GRID", "STRUCTURED_GRID DIMENSIONS 2 2 1", "expected 12 values" },
  { "plate_42.vtk", "UNSTRUCTURED_GRID", "STRUCTURED_POINTS DIMENSIONS 9999 9999 9999", "line 4",
    "the limit of" },
  { "plate.obj", "g corner", "surf 0 1", "line 17: expected a statement" },
  { "plate.vtu", "</Cells>", "</Cell>", "line 25: expected well-formed XML: mismatched tag" },
  { "plate.vtu", "<Cells>", ("<a>"):rep(100000), "line 15", "nested at most 32 deep" },
  { "plate.vtu", "<VTKFile", '<!DOCTYPE VTKFile [<!ENTITY e SYSTEM "plate.off">]><VTKFile',
    "line 2: expected a DOCTYPE without declarations" },
  { "house_zlib.vtu", "ZLib", "LZ4", "the compressor vtkLZ4DataCompressor is not supported" },
  { "house_zlib.vtu", "\128\0\0\0\16", "\128\127\0\0\0", "offset ", "within the limit of" },
  { "house_zlib.vtu", "\128\0\0\0\16", "\128\0\0\0\24", "offset ", "expected zlib data" },
  { "stored_1_plate.vtu", "DAAAAAAAAAAB", "DAAA*AAAAAAB", "line 6: expected more base64 data" },
  { "stored_1_plate.vtk", "int\n\0\0\0\1", "int\n\0\0\0\2", "a newer polywg", "format 2" },

  { "plate.off", "0.5 0.5 2", "0.5 0.5 2.001", "a surface in 3D" },
  { "plate.off", "3 1 4 3", "3 1 2 4", "cell 3", "the mesh is folded" },
} do
  check.case(("%s with %q"):format(fault[1], fault[3]:sub(1, 40)), function()
    refused(fixtures.edited(table.unpack(fault, 1, 3)), table.unpack(fault, 4))
  end)
end

-- Each fixture is cut at every byte before the last that its cells need, which this text ends.
for name, needed in pairs {
  ["plate.typ2"] = "3 2 5 4", ["plate.off"] = "3 1 4 3", ["house.node"] = "0.5 0.5 1",
  ["house_fvca6.msh"] = "7 9  8 9", ["plate_22.msh"] = "$EndElements",
  ["plate_41.msh"] = "$EndElements", ["plate_22_binary.msh"] = "$EndElements",
  ["plate_41_binary.msh"] = "$EndElements", ["plate_42.vtk"] = "8 3 5 7",
  ["house_51_binary.vtk"] = "\0\0\0\12\0\0\0\42", ["plate.vtu"] = "</VTKFile>",
  ["house_zlib.vtu"] = "</AppendedData>",
} do
  check.case(name .. " cut short", function()
    local text = fixtures.text(name)
    for length = 0, select(2, text:find(needed, 1, true)) - 1 do
      local ok, message = pcall(wg.mesh.read, check.write_file(name, text:sub(1, length)))
      local named = not ok and message:find(name, 1, true) and message:find "expected"
      assert(named and (message:find "line %d+: " or message:find "offset %d+: "),
        ("at %d bytes: %s"):format(length, message))
    end
  end)
end

check.case("files that are no mesh", function()
  refused(fixtures.path "lines_only.msh", "no surface cells", "physical groups")
  refused(check.write_file("points.obj", "v 0 0 0\n"), "expected surface or volume cells")
  refused(check.write_file("notes.txt", "\nDear reader"), "line 2", "Gmsh", "found 'Dear'")
  refused(check.write_file("a.vtp", "<VTKFile><PolyData/></VTKFile>"), "found <PolyData>")
  refused(check.write_file("alone.ele", "1 0\n"), "'alone.node', which is missing")
  refused("absent.msh", "cannot read the file")
  refused(".", "a folder")
  check.raises(function() wg.mesh.read() end, "the path must be a string, not nil")
end)

check.done()
