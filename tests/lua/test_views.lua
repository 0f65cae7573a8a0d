-- Tables as text, and the misuse of files and plots. The Python tests read the files themselves.
local check = require "check"
local wg = require "polywg"

local square, cube = wg.mesh.rectangle { n = 2 }, wg.mesh.box { n = 1 }
local sol = wg.solve { mesh = square, source = 1 }

check.case("rows print in columns, whatever their text", function()
  local rows = wg.rows({ "name", "é" },
    { { name = "a\nb\27", ["é"] = 1 / 3 }, { ["é"] = 1 << 60 } })
  check.equal(tostring(rows), table.concat({
    "    name                    é",
    "a\\nb\\027             0.333333",
    "          1152921504606846976" }, "\n"))
  check.equal(rows:csv():match ",(%d+)\n$", "1152921504606846976")
end)

check.case("text stays text in LaTeX", function()
  for text, expected in pairs {
    ["50% & #1 $x_i$"] = [[50\% \& \#1 \$x\_i\$]],
    ["\\input{a}"] = [[\textbackslash{}input\{a\}]],
    ["^^5c~"] = [[\textasciicircum{}\textasciicircum{}5c\textasciitilde{}]],
    ["[1] <--"] = [[{[}1] \textless{}{-}{-}]],
    ["two\r\nlines"] = [[\shortstack[r]{two\\lines}]],
    ["=Wärme\1"] = [[=Wärme\textbackslash{}001]],
  } do
    local latex = wg.rows({ text }, { { [text] = text } }):latex()
    check.equal(latex, ("\\begin{tabular}{r}\n" .. ("\\hline\n%s \\\\\n"):rep(2)
      .. "\\hline\n\\end{tabular}\n"):format(expected, expected))
  end
end)

check.case("misuse of rows", function()
  local rows = wg.rows({ "x", "value" }, { { x = 1, value = -1 } })
  check.raises(function() wg.rows {} end, "at least one column")
  check.raises(function() wg.rows({ "a" }, { { 1 } }) end, "row 1 is a list")
  check.raises(function() wg.rows { "a" }:plot "p.svg" end, "no number")
  check.raises(function() rows:plot "p.png" end, "must end in .svg")
  check.raises(function() rows:plot("p.svg", { y = "valeu" }) end, "did you mean 'value'")
  check.raises(function() rows:plot("p.svg", { y = {} }) end, "no curve")
  check.raises(function() rows:plot("p.svg", { log = "y" }) end, "needs positive values")
end)

for _, case in ipairs {
  { { fields = { u = 1 } }, "has an array 'u' already" },
  { { fields = { [""] = 1 } }, "needs a name" },
  { { fields = { a = wg.per_cell { 1, 2 } } }, "field 'a'", "2 values", "4 cells" },
  { { fields = { a = { { 1, 2 }, { 3 } } } }, "cell 2", "a list of 2 numbers" },
  { { fields = { a = function() error "mine" end } }, "field 'a'", "mine" },
  { { cells = "lagrang" }, 'did you mean "lagrange"' },
  { { cells = "lagrange", subdivide = 11 }, "from 1 to 10" },
  { { cells = "polytope", subdivide = 2 }, "no 'subdivide'" },
  { { outlines = "kept.vtk" }, "a file of their own" },
} do
  check.case("sol:write refuses " .. case[2], function()
    check.write_file("kept.vtk", "earlier")
    check.raises(function() sol:write("kept.vtk", case[1]) end, table.unpack(case, 2))
    check.equal(check.read_file "kept.vtk", "earlier")
  end)
end

for _, case in ipairs {
  { sol, { feild = "u" }, "did you mean 'field'" },
  { sol, { field = "error" }, "give 'exact'" },
  { sol, { field = "flux", exact = 0 }, "cannot go with" },
  { sol, { field = { 1, 2, 3 } }, "3 values", "4 cells" },
  { sol, { field = "sqrt(x - 0.5)" }, "NaN" },
  { sol, { field = 0, log = true }, "no logarithm" },
  { sol, { field = "1e308 * (2*x - 1)" }, "too large" },
  { sol, { range = { 1, 1 } }, "must rise" },
  { sol, { range = { 0, 1 }, log = true }, "above 0" },
  { square, { slice = { z = 0 } }, "2D mesh takes no slice" },
  { cube, { slice = { z = 2 } }, "meets no cell" },
  { cube, { slice = { x = 0, y = 0 } }, "one of x, y and z" },
  { cube, { slice = { normal = { 0, 0, 0 } } }, "not zero" },
} do
  check.case("a plot refuses " .. case[3], function()
    check.write_file("kept.svg", "earlier")
    check.raises(function() case[1]:plot("kept.svg", case[2]) end, table.unpack(case, 3))
    check.equal(check.read_file "kept.svg", "earlier")
  end)
end

check.done()
