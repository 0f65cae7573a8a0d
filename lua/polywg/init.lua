-- The public names of `require "polywg"`.
local core = require "polywg.core"
require "polywg.mesh_files"

local wg = {
  version = core.version,
  mesh = require "polywg.mesh",
}

return wg
