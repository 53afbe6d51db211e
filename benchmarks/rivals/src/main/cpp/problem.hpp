#pragma once

#include <istream>
#include <map>
#include <string>
#include <vector>

using Matrix = std::vector<std::vector<double>>;

// The point, named x, and the constants. Each is written as a name, two sizes and the entries.
class Problem {
 public:
  explicit Problem(std::istream& in) {
    std::string name;
    size_t rows, columns;
    while (in >> name >> rows >> columns) {
      Matrix& matrix = matrices[name] = Matrix(rows, std::vector<double>(columns));
      for (auto& row : matrix)
        for (double& entry : row) in >> entry;
    }
  }

  const Matrix& matrix(const std::string& name) const { return matrices.at(name); }
  const std::vector<double>& vector(const std::string& name) const { return matrix(name).at(0); }
  double number(const std::string& name) const { return vector(name).at(0); }
  int integer(const std::string& name) const { return static_cast<int>(number(name)); }

 private:
  std::map<std::string, Matrix> matrices;
};
