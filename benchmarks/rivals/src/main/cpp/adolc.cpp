// Usage: adolc record|replay WORKLOAD SECONDS < problem. Prints the nanoseconds of a gradient, then the gradient.
//
// "record" writes the tape for every gradient, as a function with branches needs. "replay" writes it once.
#include <cstdio>
#include <iostream>

#include "timing.hpp"
#include "workloads.hpp"

using Workload = adouble (*)(const Active&, const Problem&);

const std::map<std::string, Workload> workloads = {
    {"loops", loops}, {"rosenbrock", rosenbrock}, {"logistic", logistic},     {"gmm", gmm},
    {"lstm", lstm},   {"det", det},               {"det-minors", det_minors}, {"ode", ode},
    {"llsq", llsq},   {"lse", lse},               {"lorenz96", lorenz96},     {"minsurf", minsurf}};

const short tag = 1;
const unsigned buffer_entries = 1 << 25;  // so that no tape goes to disk

void record(Workload workload, const Problem& problem) {
  const auto& point = problem.vector("x");
  trace_on(tag, 1, buffer_entries, buffer_entries, buffer_entries, buffer_entries);
  {
    Active x(point.size());
    for (size_t i = 0; i < x.size(); i++) x[i] <<= point[i];
    double value;
    workload(x, problem) >>= value;
  }
  trace_off();
}

bool went_to_disk() {
  size_t statistics[STAT_SIZE];
  tapestats(tag, statistics);
  return statistics[OP_FILE_ACCESS] || statistics[LOC_FILE_ACCESS] || statistics[VAL_FILE_ACCESS] ||
         statistics[TAY_STACK_SIZE] > buffer_entries;
}

int main(int count, char** arguments) {
  if (count != 4 || !workloads.count(arguments[2])) {
    std::cerr << "usage: adolc record|replay WORKLOAD SECONDS < problem\n";
    return 2;
  }
  bool replay = std::string(arguments[1]) == "replay";
  Workload workload = workloads.at(arguments[2]);
  std::ios::sync_with_stdio(false);
  Problem problem(std::cin);
  const auto& x = problem.vector("x");
  std::vector<double> gradient(x.size());

  record(workload, problem);
  double nanos = nanos_per_call(std::stod(arguments[3]), [&] {
    double value, seed = 1;
    if (replay) zos_forward(tag, 1, x.size(), 1, x.data(), &value);
    else record(workload, problem);
    fos_reverse(tag, 1, x.size(), &seed, gradient.data());
  });
  if (went_to_disk()) {
    std::cerr << "the tape went to disk, so its time says nothing\n";
    return 1;
  }
  std::printf("%.1f\n", nanos);
  for (double component : gradient) std::printf("%.17g\n", component);
}
