// Usage: liblbfgs N MEMORY ITERATIONS SECONDS. Prints libLBFGS's own nanoseconds for an iteration on a full history.
#include <lbfgs.h>

#include <cstdio>
#include <string>

#include "timing.hpp"

struct Stopwatch {
  int memory;
  double mark = 0;
  std::vector<double> own_times;
};

double rosenbrock(void* instance, const double* x, double* gradient, int n, double) {
  double start = now_nanos(), f = 0, carried = 0;
  for (int i = 0; i + 1 < n; i++) {
    double valley = x[i + 1] - x[i] * x[i], offset = 1 - x[i];
    f += 100 * valley * valley + offset * offset;
    gradient[i] = carried - 400 * valley * x[i] - 2 * offset;
    carried = 200 * valley;
  }
  gradient[n - 1] = carried;
  static_cast<Stopwatch*>(instance)->mark += now_nanos() - start;
  return f;
}

int lap(void* instance, const double*, const double*, double, double, double, double, int, int iteration, int) {
  auto& watch = *static_cast<Stopwatch*>(instance);
  if (iteration > watch.memory + 1) watch.own_times.push_back(now_nanos() - watch.mark);
  watch.mark = now_nanos();
  return 0;
}

int main(int count, char** arguments) {
  if (count != 5) {
    std::fputs("usage: liblbfgs N MEMORY ITERATIONS SECONDS\n", stderr);
    return 2;
  }
  int n = std::stoi(arguments[1]);
  lbfgs_parameter_t settings;
  lbfgs_parameter_init(&settings);
  settings.m = std::stoi(arguments[2]);
  settings.max_iterations = std::stoi(arguments[3]);
  settings.epsilon = 0;
  Stopwatch watch{settings.m, 0, {}};
  double* x = lbfgs_malloc(n);
  double end = now_nanos() + 1e9 * std::stod(arguments[4]);
  do {
    std::fill(x, x + n, 0.0);
    int status = lbfgs(n, x, nullptr, rosenbrock, lap, &watch, &settings);
    if (status != LBFGSERR_MAXIMUMITERATION) {
      std::fprintf(stderr, "the run ended early, with status %d\n", status);
      return 1;
    }
  } while (now_nanos() < end);
  lbfgs_free(x);
  std::printf("%.1f\n", median(watch.own_times));
}
