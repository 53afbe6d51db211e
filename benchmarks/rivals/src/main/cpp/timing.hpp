#pragma once

#include <algorithm>
#include <chrono>
#include <vector>

inline double now_nanos() {
  return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

// The time of a call, as JMH is asked to take it: the median of ten rounds. Compiled code needs little warming up.
template <class Call> double nanos_per_call(double seconds, Call call) {
  const int rounds = 10;
  std::vector<double> times;
  for (int round = -2; round < rounds; round++) {
    double start = now_nanos(), elapsed;
    long calls = 0;
    do {
      call();
      calls++;
      elapsed = now_nanos() - start;
    } while (elapsed < 1e9 * seconds / rounds);
    if (round >= 0) times.push_back(elapsed / calls);
  }
  return median(times);
}
