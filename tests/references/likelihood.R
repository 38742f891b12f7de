# A candidate model and its r* bound, by a general optimiser and numerical derivatives.
# It shares no formula for a derivative with the library, and orders its parameters differently:
# the first is the ln N at `pf` and at the stress `at`.

# `location` and `scatter` turn stresses into a matrix of terms, without the constant.
candidate <- function(data, distribution, location, scatter, bends, at, pf = 0.05) {
  y <- log(data$cycles)
  failed <- !data$runout
  centre <- mean(y[failed])
  from_at <- function(terms) {
    all <- terms(c(at, data$stress))
    scale(all[-1, , drop = FALSE], all[1, ], apply(all, 2, sd))
  }
  x <- from_at(location)
  z <- from_at(scatter)
  weibull <- distribution == "weibull"
  e_pf <- if (weibull) log(-log(1 - pf)) else qnorm(pf)

  lambda <- function(p) if (bends) p[length(p)] else 0
  g <- function(y, p) if (lambda(p) == 0) y - centre else expm1(lambda(p) * (y - centre)) / lambda(p)
  log_sigma <- function(p) p[2] + drop(z %*% p[2 + ncol(x) + seq_len(ncol(z))])
  error <- function(p, y) {
    (g(y, p) - g(p[1], p) + e_pf * exp(p[2]) - drop(x %*% p[2 + seq_len(ncol(x))])) /
      exp(log_sigma(p))
  }
  each <- function(p, y) {
    e <- error(p, y)
    density <- if (weibull) e - exp(e) else dnorm(e, log = TRUE)
    survival <- if (weibull) -exp(e) else pnorm(e, lower.tail = FALSE, log.p = TRUE)
    ifelse(failed, density - log_sigma(p) + lambda(p) * (y - centre), survival)
  }
  # A standard normal prior on the ln of the ratio of the sigmas at the ends of the failures.
  ends <- match(range(data$stress[failed]), data$stress)
  restraint <- function(p) diff(log_sigma(p)[ends])^2 / 2
  loss <- function(p) restraint(p) - sum(each(p, y))

  rough <- lm(y ~ x)
  start <- unname(c(coef(rough)[1] + e_pf * sigma(rough), log(sigma(rough)), coef(rough)[-1],
                    rep(0, ncol(z)), if (bends) -0.01))
  list(y = y, failed = failed, error = error, each = each, loss = loss, start = start,
       lambda = lambda)
}

minimise <- function(loss, start) {
  nlminb(start, function(p) min(loss(p), 1e300, na.rm = TRUE), control = list(iter.max = 500))
}

jacobian <- function(f, p, h = 1e-4) {
  sapply(seq_along(p), function(i) (f(replace(p, i, p[i] + h)) - f(replace(p, i, p[i] - h))) / (2 * h))
}

lower_bound <- function(model, fit, confidence = 0.95) {
  by_life <- function(f, p) (f(p, model$y + 1e-4) - f(p, model$y - 1e-4)) / 2e-4
  directions <- -jacobian(function(p) model$error(p, model$y), fit$par) / by_life(model$error, fit$par)
  phi <- function(p) drop(by_life(model$each, p) %*% directions)
  information <- function(loss, p) optimHess(p, loss, control = list(ndeps = rep(1e-4, length(p))))
  at_fit <- information(model$loss, fit$par)
  factor <- sqrt(det(at_fit)) / det(jacobian(phi, fit$par))

  r_star <- function(life) {
    loss <- function(rest) model$loss(c(life, rest))
    held <- minimise(loss, fit$par[-1])
    p <- c(life, held$par)
    r <- sqrt(2 * (held$objective - fit$objective))
    q <- factor * det(cbind(phi(fit$par) - phi(p), jacobian(phi, p)[, -1])) /
      sqrt(det(information(loss, held$par)))
    strayed <- if (model$lambda(fit$par) < 0) max(model$lambda(p), 0) else 0
    r + log(abs(q) / r) / r + 3 * strayed * diff(range(model$y))
  }
  error <- sqrt(solve(at_fit)[1, 1])
  uniroot(function(life) r_star(life) - qnorm(confidence), fit$par[1] - c(3, 1) * error,
          extendInt = "downX", tol = 1e-4)$root
}
