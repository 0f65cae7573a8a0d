-- The public names of `require "polywg"`.
local core = require "polywg.core"
require "polywg.mesh_files"
require "polywg.meshing"
require "polywg.solution"

local adapt = require "polywg.adapt"
local data = require "polywg.data"
local solve = require "polywg.solve"

local wg = {
  version = core.version,
  rank = core.rank,
  ranks = core.ranks,
  help = function(topic) require("polywg.help").show(topic) end,
  domain = require "polywg.domain",
  mesh = require "polywg.mesh",
  per_cell = data.per_cell,
  by_region = data.by_region,
  space = solve.space,
  solve = solve.solve,
  threads = solve.threads,
  manufactured = require "polywg.manufactured",
  adapt = adapt.run,
  mark = adapt.mark,
  convergence = require "polywg.convergence",
  rows = require("polywg.report").rows,
  evolve = require "polywg.evolve",
  eigen = require "polywg.eigen",
}

---A loop tells the program's display of progress where it is; polywg.watch replaces this.
---@type fun(noun: string, number: integer, count: integer, is_brief?: boolean)
core.note_round = function() end

core.public = wg -- for the manual, whatever name the host gives the module
return wg
