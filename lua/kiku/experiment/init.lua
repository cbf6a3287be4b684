-- Experiments on heuristics: the names that they add to the module.
return {
  cases = require("kiku.experiment.cases").new,
  score = require("kiku.experiment.score").score,
  tune = require("kiku.experiment.tune"),
}
