-- The public names of `require "polywg"`.
local core = require "polywg.core"
require "polywg.mesh_files"
require "polywg.meshing"

local wg = {
  version = core.version,
  domain = require "polywg.domain",
  mesh = require "polywg.mesh",
}

return wg
