-- Time and memory of reading a million cells in each format, and their growth from a tenth.
-- Each reading is a process of its own, so that its peak memory is its own. Needs Linux.
-- Usage: scripts/run scripts/benchmarks/read.lua [CELLS [REPEATS]]
local wg = require "polywg"

---@param command string
---@return string
local function output_of(command)
  local pipe <close> = assert(io.popen(command))
  return pipe:read "a"
end

if arg[1] == "--read" then
  local start = output_of "date +%s.%N"
  local cells = wg.mesh.read(arg[2]):info().cells
  local seconds = output_of "date +%s.%N" - start
  local status <close> = assert(io.open "/proc/self/status")
  print(cells, seconds, status:read "a":match "VmHWM:%s*(%d+)" / 1024)
  return
end

-- Text formats, for n × n squares. `head` takes the number of vertices and `middle` that of the
-- cells; a vertex or cell takes its own number first, which "%.0s" leaves out.
local TEXT = {
  typ2 = { head = "Vertices\n%d\n", vertex = "%.0s%.17g %.17g\n", middle = "cells\n%d\n",
    cell = "%.0s4 %d %d %d %d\n", tail = "" },
  obj = { head = "", vertex = "%.0sv %.17g %.17g 0\n", middle = "",
    cell = "%.0sf %d %d %d %d\n", tail = "" },
  msh = { head = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n",
    vertex = "%d %.17g %.17g 0\n", middle = "$EndNodes\n$Elements\n%d\n",
    cell = "%d 3 2 1 1 %d %d %d %d\n", tail = "$EndElements\n" },
}

---@param path string
---@param format table<string, string>
---@param n integer
local function write_text(path, format, n)
  local file <close> = assert(io.open(path, "w"))
  file:write(format.head:format((n + 1) ^ 2))
  for v = 0, (n + 1) * (n + 1) - 1 do
    file:write(format.vertex:format(v + 1, v % (n + 1) / n * math.pi, v // (n + 1) / n * math.pi))
  end
  file:write(format.middle:format(n * n))
  for cell = 0, n * n - 1 do
    local v = cell + cell // n + 1
    file:write(format.cell:format(cell + 1, v, v + 1, v + n + 2, v + n + 1))
  end
  assert(file:write(format.tail))
end

---@param dim integer
---@param extension string
---@param cells integer
---@return string path
local function write_grid(dim, extension, cells)
  local stem, n = os.tmpname(), math.floor(cells ^ (1 / dim) + 0.5)
  local path = stem .. "." .. extension
  if TEXT[extension] then
    write_text(path, TEXT[extension], n)
  else
    wg.mesh[dim == 2 and "rectangle" or "box"] { n = n }:write(path)
  end
  collectgarbage()
  os.remove(stem)
  return path
end

---@param path string
---@return {cells: integer, seconds: number, memory: number} the fastest reading
local function measure(path)
  local command = ("/proc/$PPID/exe '%s' --read '%s'"):format(arg[0]:gsub("'", [['\'']]), path)
  local best = { seconds = math.huge }
  for _ = 1, tonumber(arg[2] or 3) do
    local cells, seconds, memory = assert(output_of(command):match "(%S+)%s+(%S+)%s+(%S+)")
    if tonumber(seconds) < best.seconds then
      best = { cells = tonumber(cells), seconds = tonumber(seconds), memory = tonumber(memory) }
    end
  end
  os.remove(path)
  return best
end

local cells = tonumber(arg[1] or 1000000)
print "file        cells  seconds       MB   growth: cells   time  memory"
for _, case in ipairs { { 2, "typ2" }, { 2, "obj" }, { 2, "msh" }, { 2, "vtk" }, { 2, "vtu" },
  { 3, "vtk" }, { 3, "vtu" } } do
  local dim, extension = table.unpack(case)
  local small = measure(write_grid(dim, extension, cells // 10))
  local large = measure(write_grid(dim, extension, cells))
  print(("%dD %-5s %8d %8.2f %8.0f %15.1f %6.1f %7.1f"):format(dim, extension, large.cells,
    large.seconds, large.memory, large.cells / small.cells, large.seconds / small.seconds,
    large.memory / small.memory))
end
