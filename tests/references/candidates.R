# Writes candidates.csv: R's fit of each curved model, with the 5% life and its 95% bound at the
# middle stress level. Run from the project's root: Rscript tests/references/candidates.R
source("tests/references/likelihood.R")

none <- function(s) matrix(0, length(s), 0)
straight <- function(s) cbind(s)
quadratic <- function(s) poly(s, 2)
rows <- list()

record <- function(paper, series, stop) {
  data <- read.csv(file.path("data", paper, "specimens.csv"))
  data <- data[data$series == series, ]
  data$runout <- data$runout | data$cycles > stop
  data$cycles <- pmin(data$cycles, stop)
  levels <- sort(unique(data$stress[!data$runout]))
  at <- levels[ceiling(length(levels) / 2)]
  by_level <- function(s) sapply(levels[-1], function(level) as.numeric(s == level))
  curves <- list(
    "bent curve" = list(straight, none, TRUE),
    "bent power curve" = list(function(s) cbind(log(s)), none, TRUE),
    "quadratic curve" = list(quadratic, none, FALSE),
    "line with varying scatter" = list(straight, straight, FALSE),
    "quadratic curve with varying scatter" = list(quadratic, straight, FALSE),
    "level-by-level curve" = list(by_level, none, FALSE),
    "level-by-level curve with varying scatter" = list(by_level, straight, FALSE))
  if (paper != "inoue") curves <- curves[1:3]  # the other series are too small for the rest
  if (series == "Mix II") curves <- curves[1:6]

  for (curve in names(curves)) for (distribution in c("weibull", "lognormal")) {
    form <- curves[[curve]]
    model <- candidate(data, distribution, form[[1]], form[[2]], form[[3]], at)
    fit <- minimise(model$loss, model$start)
    rows[[length(rows) + 1]] <<- data.frame(
      paper, series, stop, curve, distribution, stress = at,
      log_likelihood = round(sum(model$each(fit$par, model$y)) - sum(model$y[model$failed]), 6),
      power = if (form[[3]]) round(tail(fit$par, 1), 5) else NA,
      log_life = round(fit$par[1], 4), log_bound = round(lower_bound(model, fit), 4))
  }
}

record("hpfrc", "pre-cracked", Inf)
record("oh_lee", "plain", Inf)
record("singh", "1.0% SS(71)", Inf)
record("inoue", "Mix II", Inf)
record("inoue", "Mix I", Inf)
record("inoue", "Mix I", 400000)  # the bundled data have few run-outs
write.csv(do.call(rbind, rows), "tests/references/candidates.csv", row.names = FALSE, na = "", quote = FALSE)
