-- Time and memory of smoothed Voronoi meshes, and their growth with ten times the cells.
-- Each run is a process of its own, so that its peak memory is its own. Needs Linux.
-- Usage: scripts/run scripts/benchmarks/voronoi.lua [REPEATS]
local wg = require "polywg"

local DOMAINS = {
  square = wg.domain.rectangle,
  cube = wg.domain.box,
  plate = function()
    local plate = wg.domain.rectangle { to = { 5, 2 } }
    for i = 0, 9 do
      plate = plate - wg.domain.disk { center = { i % 5 + 0.5, i // 5 + 0.5 }, radius = 0.3 }
    end
    return plate
  end,
}

---@param command string
---@return string
local function output_of(command)
  local pipe <close> = assert(io.popen(command))
  return pipe:read "a"
end

---@return number seconds on the wall
local function now()
  return tonumber(output_of "date +%s.%N")
end

---@param key string
---@return number
local function megabytes(key)
  local status <close> = assert(io.open "/proc/self/status")
  return status:read "a":match(key .. ":%s*(%d+)") / 1024
end

if DOMAINS[arg[1]] then
  local domain = DOMAINS[arg[1]]()
  local before, start = megabytes "VmRSS", now()
  wg.mesh.voronoi { domain = domain, cells = tonumber(arg[2]) }
  print(now() - start, megabytes "VmHWM" - before)
  return
end

---@param name string
---@param cells integer
---@return {seconds: number, memory: number}
local function run(name, cells)
  local script = arg[0]:gsub("'", [['\'']])
  local text = output_of(("/proc/$PPID/exe '%s' %s %d"):format(script, name, cells))
  local seconds, memory = assert(text:match "(%S+)%s+(%S+)")
  return { seconds = tonumber(seconds), memory = tonumber(memory) }
end

---@param runs {seconds: number, memory: number}[]
---@return {seconds: number, memory: number}
local function median(runs)
  table.sort(runs, function(a, b) return a.seconds < b.seconds end)
  return runs[(#runs + 1) // 2]
end

print "domain    cells  seconds       MB   growth from a tenth: time  memory"
for _, case in ipairs { { "square", 100000 }, { "plate", 100000 }, { "cube", 5000 } } do
  local name, cells = table.unpack(case)
  local smalls, larges = {}, {}
  for i = 1, tonumber(arg[1] or 5) do
    smalls[i], larges[i] = run(name, cells // 10), run(name, cells)
  end
  local small, large = median(smalls), median(larges)
  print(("%-7s %7d %8.2f %8.1f %27.1f %7.1f"):format(name, cells, large.seconds, large.memory,
    large.seconds / small.seconds, large.memory / small.memory))
end
