-- kiku: geometry engines in C behind one Lua module. Each name is set on a line of its own, so that
-- editors can complete it and follow it to its annotations.
local core = require("kiku.base.native")

-- Errors point at the first line outside this folder.
local home = debug and debug.getinfo(1, "S").source:match("^(.*)init%.lua$")
if home then core.base.set_home(home) end

---@class kiku
local kiku = { version = "0.1.0" }

local control = require("kiku.base.control")
kiku.clock = control.clock
kiku.limits = control.limits
kiku.memory = control.memory
kiku.watch = control.watch
kiku.write = control.write

local rigidity = require("kiku.rigidity")
kiku.body_bar = rigidity.body_bar
kiku.body_hinge = rigidity.body_hinge
kiku.edge_list = rigidity.edge_list
kiku.graph = rigidity.graph
kiku.graph6 = rigidity.graph6
kiku.graphs = rigidity.graphs
kiku.picture = rigidity.picture

local bracket = require("kiku.bracket")
kiku.bracket = bracket.bracket
kiku.join = bracket.join
kiku.meet = bracket.meet

local linkage = require("kiku.linkage")
kiku.brec = linkage.brec
kiku.fit_linkage = linkage.fit_linkage
kiku.linkage = linkage.linkage
kiku.triangle = linkage.triangle

local assembly = require("kiku.assembly")
kiku.assembly = assembly.assembly
kiku.joint = assembly.joint

kiku.drawing = require("kiku.drawing").drawing
kiku.scene = require("kiku.scene").scene
kiku.sketch = require("kiku.sketch").sketch

local solid = require("kiku.solid")
kiku.compare = solid.compare
kiku.same = solid.same
kiku.solid = solid.solid

local recognition = require("kiku.recognition")
kiku.candidate = recognition.candidate
kiku.candidates = recognition.candidates
kiku.thresholds = recognition.thresholds

-- The workflow is a script like a user's, and so asks for this module before it is finished.
package.loaded.kiku = kiku

local reconstruction = require("kiku.reconstruction")
kiku.costs = reconstruction.costs
kiku.damage = reconstruction.damage
kiku.faults = reconstruction.faults
kiku.habits = reconstruction.habits
kiku.reconstruct = reconstruction.reconstruct
kiku.result = reconstruction.result
kiku.solids = reconstruction.solids

local experiment = require("kiku.experiment")
kiku.cases = experiment.cases
kiku.score = experiment.score
kiku.tune = experiment.tune

return kiku
