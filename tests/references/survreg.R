# Writes survreg.csv: R's fits to every bundled series and level, as printed and cut short.
# Run from the project's root: Rscript tests/references/survreg.R
library(survival)
rows <- list()

record <- function(paper, data, stress, form, stop) {
  data$runout <- data$runout | data$cycles > stop
  data$cycles <- pmin(data$cycles, stop)
  failed <- data[!data$runout, ]
  if (nrow(failed) < 2 || (form != "level" && length(unique(failed$stress)) < 2)) return()
  model <- switch(form,
    level = Surv(cycles, !runout) ~ 1,
    semilog = Surv(cycles, !runout) ~ stress,
    power = Surv(cycles, !runout) ~ log(stress))
  for (distribution in c("weibull", "lognormal")) {
    fit <- survreg(model, data, dist = distribution,
                   control = survreg.control(rel.tolerance = 1e-13, maxiter = 200))
    life <- predict(fit, failed[1, ], type = "uquantile", p = 0.05, se.fit = TRUE)
    values <- c(intercept = coef(fit)[[1]], slope = unname(coef(fit)[2]), sigma = fit$scale,
                log_likelihood = fit$loglik[2], error_of_log_life = unname(life$se.fit))
    rows[[length(rows) + 1]] <<- data.frame(
      paper, series = data$series[1], stress, stop, form, distribution, t(signif(values, 10)))
  }
}

for (paper in c("oh_lee", "singh", "tao", "hpfrc", "inoue")) {
  specimens <- read.csv(file.path("data", paper, "specimens.csv"))
  for (series in split(specimens, specimens$series)) {
    # The bundled data have few run-outs, so each set is also stopped at its upper quartile.
    stops <- function(data) c(Inf, floor(quantile(data$cycles, 0.75, names = FALSE)))
    for (stop in stops(series)) for (form in c("semilog", "power")) {
      record(paper, series, NA, form, stop)
    }
    for (level in split(series, series$stress)) for (stop in stops(level)) {
      record(paper, level, level$stress[1], "level", stop)
    }
  }
}
write.csv(do.call(rbind, rows), "tests/references/survreg.csv", row.names = FALSE, na = "", quote = FALSE)
