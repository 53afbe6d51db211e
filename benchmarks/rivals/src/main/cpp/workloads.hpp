// The twelve workloads on ADOL-C's active type, statement for statement as in Java.
#pragma once

#include <adolc/adolc.h>

#include <cmath>

#include "problem.hpp"

using Active = std::vector<adouble>;

inline adouble loops(const Active& x, const Problem& problem) {
  int ntimes = problem.integer("ntimes");
  adouble f = 0;
  for (int round = 0; round < ntimes * ntimes * ntimes; round++)
    for (const adouble& r : x) f += r * r;
  return f;
}

inline adouble rosenbrock(const Active& x, const Problem&) {
  adouble f = 0, valley, offset;
  for (size_t i = 0; i + 1 < x.size(); i++) {
    valley = x[i + 1] - x[i] * x[i];
    offset = 1 - x[i];
    f += 100 * valley * valley + offset * offset;
  }
  return f;
}

template <class Entry> adouble dot(const adouble* a, const Entry* b, size_t length) {
  adouble sum = 0;
  for (size_t j = 0; j < length; j++) sum += a[j] * b[j];
  return sum;
}

inline adouble squared_norm(const adouble* v, size_t length) { return dot(v, v, length); }

inline adouble logistic(const Active& w, const Problem& problem) {
  const Matrix& features = problem.matrix("features");
  const auto& labels = problem.vector("labels");
  adouble loss = 0;
  for (size_t i = 0; i < features.size(); i++)  // ADOL-C has no log1p
    loss += log(1 + exp(-labels[i] * dot(w.data(), features[i].data(), w.size())));
  return loss + 0.5 * squared_norm(w.data(), w.size());
}

inline adouble log_sum_exp(const adouble* v, size_t length) {
  size_t largest = 0;
  for (size_t i = 1; i < length; i++)
    if (v[i].value() > v[largest].value()) largest = i;
  adouble sum = 0;
  for (size_t i = 0; i < length; i++) sum += exp(v[i] - v[largest]);
  return v[largest] + log(sum);
}

inline adouble lse(const Active& x, const Problem&) { return log_sum_exp(x.data(), x.size()); }

inline adouble gmm(const Active& x, const Problem& problem) {
  const Matrix& points = problem.matrix("points");
  int k = problem.integer("k"), d = points[0].size(), below = d * (d - 1) / 2;
  double m = problem.number("m"), gamma = problem.number("gamma");
  const adouble *alpha = x.data(), *mu = alpha + k, *q = mu + k * d, *l = q + k * d;
  Active diagonal(k * d), log_determinant(k), centred(d), whitened(d), beta(k);
  adouble prior = 0, likelihood = 0;
  for (int c = 0; c < k; c++) {
    log_determinant[c] = 0;
    for (int j = 0; j < d; j++) {
      diagonal[c * d + j] = exp(q[c * d + j]);
      log_determinant[c] += q[c * d + j];
    }
    prior += m * log_determinant[c] -
             0.5 * gamma * gamma * (squared_norm(&diagonal[c * d], d) + squared_norm(l + c * below, below));
  }
  for (const auto& point : points) {
    for (int c = 0; c < k; c++) {
      for (int j = 0; j < d; j++) {
        centred[j] = point[j] - mu[c * d + j];
        whitened[j] = diagonal[c * d + j] * centred[j];
      }
      const adouble* next = l + c * below;
      for (int column = 0; column < d; column++)
        for (int row = column + 1; row < d; row++) whitened[row] += *next++ * centred[column];
      beta[c] = alpha[c] + log_determinant[c] - 0.5 * squared_norm(whitened.data(), d);
    }
    likelihood += log_sum_exp(beta.data(), k);
  }
  return likelihood - double(points.size()) * log_sum_exp(alpha, k) + prior + problem.number("constant");
}

inline void lstm_layer(const adouble* weights, const Active& input, Active& hidden, Active& cell) {
  size_t b = input.size();
  const adouble* biases = weights + 4 * b;
  adouble forget, admit, emit, change;
  for (size_t i = 0; i < b; i++) {
    forget = 1 / (1 + exp(-(input[i] * weights[i] + biases[i])));
    admit = 1 / (1 + exp(-(hidden[i] * weights[b + i] + biases[b + i])));
    emit = 1 / (1 + exp(-(input[i] * weights[2 * b + i] + biases[2 * b + i])));
    change = tanh(hidden[i] * weights[3 * b + i] + biases[3 * b + i]);
    cell[i] = cell[i] * forget + admit * change;
    hidden[i] = emit * tanh(cell[i]);
  }
}

inline adouble lstm(const Active& x, const Problem& problem) {
  const Matrix& sequence = problem.matrix("sequence");
  std::vector<Active> state;
  for (const auto& row : problem.matrix("state")) state.emplace_back(row.begin(), row.end());
  size_t layers = state.size() / 2, b = sequence[0].size();
  const adouble* extra = &x[8 * layers * b];
  Active input(b), output(b);
  adouble total = 0, sum;
  for (size_t t = 0; t + 1 < sequence.size(); t++) {
    for (size_t i = 0; i < b; i++) input[i] = sequence[t][i] * extra[i];
    const Active* signal = &input;
    for (size_t layer = 0; layer < layers; layer++) {
      lstm_layer(&x[8 * layer * b], *signal, state[2 * layer], state[2 * layer + 1]);
      signal = &state[2 * layer];
    }
    sum = 2;
    for (size_t i = 0; i < b; i++) {
      output[i] = (*signal)[i] * extra[b + i] + extra[2 * b + i];
      sum += exp(output[i]);
    }
    sum = log(sum);
    for (size_t i = 0; i < b; i++) total += sequence[t + 1][i] * (output[i] - sum);
  }
  return -total / double((sequence.size() - 1) * b);
}

inline adouble det(const Active& x, const Problem& problem) {
  int n = problem.integer("n");
  Active entries(x);
  std::vector<adouble*> a;
  for (int i = 0; i < n; i++) a.push_back(&entries[i * n]);
  adouble determinant = 1, factor;
  for (int k = 0; k < n; k++) {
    int best = k;
    for (int i = k + 1; i < n; i++)
      if (std::abs(a[i][k].value()) > std::abs(a[best][k].value())) best = i;
    if (best != k) {
      std::swap(a[best], a[k]);
      determinant = -determinant;
    }
    if (a[k][k].value() == 0) return 0;
    determinant *= a[k][k];
    for (int i = k + 1; i < n; i++) {
      factor = a[i][k] / a[k][k];
      for (int j = k + 1; j < n; j++) a[i][j] -= factor * a[k][j];
    }
  }
  return determinant;
}

inline adouble expand_minor(const Active& a, int n, int row, unsigned columns) {
  if (row == n - 1) return a[row * n + __builtin_ctz(columns)];
  adouble sum = 0;
  double sign = 1;
  for (unsigned left = columns; left != 0; left &= left - 1, sign = -sign) {
    int column = __builtin_ctz(left);
    sum += sign * a[row * n + column] * expand_minor(a, n, row + 1, columns & ~(1u << column));
  }
  return sum;
}

inline adouble det_minors(const Active& x, const Problem& problem) {
  int n = problem.integer("n");
  return expand_minor(x, n, 0, (1u << n) - 1);
}

template <class Slope> void runge_kutta(Active& y, int steps, double h, Slope slope) {
  size_t n = y.size();
  Active trial(n), k1(n), k2(n), k3(n), k4(n);
  auto move = [&](double time, const Active& rate) {
    for (size_t i = 0; i < n; i++) trial[i] = y[i] + time * rate[i];
  };
  for (int step = 0; step < steps; step++) {
    slope(y, k1);
    move(h / 2, k1);
    slope(trial, k2);
    move(h / 2, k2);
    slope(trial, k3);
    move(h, k3);
    slope(trial, k4);
    for (size_t i = 0; i < n; i++) y[i] += h / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]);
  }
}

inline adouble ode(const Active& x, const Problem& problem) {
  int steps = problem.integer("steps");
  Active y(x.size(), adouble(0));
  runge_kutta(y, steps, 2.0 / steps, [&](const Active& u, Active& slope) {
    slope[0] = x[0];
    for (size_t i = 1; i < x.size(); i++) slope[i] = x[i] * u[i - 1];
  });
  return y.back();
}

inline adouble lorenz96(const Active& x, const Problem& problem) {
  size_t n = x.size();
  double forcing = problem.number("forcing");
  auto tendency = [&](const Active& u, Active& rate) {
    rate[0] = (u[1] - u[n - 2]) * u[n - 1] - u[0] + forcing;
    rate[1] = (u[2] - u[n - 1]) * u[0] - u[1] + forcing;
    for (size_t i = 2; i < n - 1; i++) rate[i] = (u[i + 1] - u[i - 2]) * u[i - 1] - u[i] + forcing;
    rate[n - 1] = (u[0] - u[n - 3]) * u[n - 2] - u[n - 1] + forcing;
  };
  Active state(x);
  adouble sum = 0, error;
  for (const auto& observed : problem.matrix("observations")) {
    runge_kutta(state, problem.integer("stepsPerObservation"), problem.number("timeStep"), tendency);
    for (size_t i = 0; i < n; i++) {
      error = state[i] - observed[i];
      sum += error * error;
    }
  }
  return 0.5 * sum;
}

inline adouble llsq(const Active& x, const Problem& problem) {
  int n = problem.integer("n");
  adouble sum = 0, residual;
  for (int i = 0; i < n; i++) {
    double t = -1 + 2.0 * i / (n - 1), power = 1;
    residual = (t > 0) - (t < 0);
    for (const adouble& coefficient : x) {
      residual -= coefficient * power;
      power *= t;
    }
    sum += residual * residual;
  }
  return 0.5 * sum;
}

inline adouble minsurf(const Active& x, const Problem& problem) {
  const Matrix& frame = problem.matrix("frame");
  int n = frame.size() - 2;
  double inverse_spacing = n + 1;
  Active lower(frame[0].begin(), frame[0].end()), upper(n + 2);
  adouble sum = 0, bottom, left, top, right;
  for (int i = 1; i <= n + 1; i++) {
    for (int j = 0; j <= n + 1; j++) {
      if (i == n + 1 || j == 0 || j == n + 1) upper[j] = frame[i][j];
      else upper[j] = x[(i - 1) * n + j - 1];
    }
    for (int j = 0; j <= n; j++) {
      bottom = (lower[j + 1] - lower[j]) * inverse_spacing;
      left = (upper[j] - lower[j]) * inverse_spacing;
      top = (upper[j + 1] - upper[j]) * inverse_spacing;
      right = (upper[j + 1] - lower[j + 1]) * inverse_spacing;
      sum += sqrt(1 + bottom * bottom + left * left) + sqrt(1 + top * top + right * right);
    }
    lower.swap(upper);
  }
  return 0.5 * sum / (inverse_spacing * inverse_spacing);
}
