package org.adjoint4j.rivals

import breeze.linalg.DenseVector
import breeze.optimize.{DiffFunction, FirstOrderMinimizer, LBFGS}

/** Takes n, the memory, the iterations of a run and a number of seconds. Prints the nanoseconds that Breeze's L-BFGS
  * itself takes for an iteration on a full history. (Java cannot implement Breeze's traits.)
  */
object BreezeIteration {
  private var mark = 0L

  private object Rosenbrock extends DiffFunction[DenseVector[Double]] {
    def calculate(point: DenseVector[Double]): (Double, DenseVector[Double]) = {
      val start = System.nanoTime()
      val x = point.data
      val gradient = new Array[Double](x.length)
      var f = 0.0
      for (i <- 0 until x.length - 1) {
        val valley = x(i + 1) - x(i) * x(i)
        val offset = 1 - x(i)
        f += 100 * valley * valley + offset * offset
        gradient(i) -= 400 * valley * x(i) + 2 * offset
        gradient(i + 1) = 200 * valley
      }
      mark += System.nanoTime() - start
      (f, DenseVector(gradient))
    }
  }

  private def ownTimes(n: Int, memory: Int, iterations: Int): Seq[Long] = {
    val start = DenseVector.zeros[Double](n)
    val stop = FirstOrderMinimizer.maxIterationsReached[DenseVector[Double]](iterations)
    val solver = new LBFGS[DenseVector[Double]](stop, memory)
    val states = solver.iterations(Rosenbrock, start)
    val times = for (iteration <- 0 to iterations) yield {
      mark = System.nanoTime()
      val state = states.next()
      val time = System.nanoTime() - mark
      require(state.iter == iteration && !state.searchFailed, s"the line search failed at iteration $iteration")
      time
    }
    times.drop(memory + 2)
  }

  def main(arguments: Array[String]): Unit = {
    def phase(): Seq[Long] = {
      val end = System.nanoTime() + 1e9 * arguments(3).toDouble
      var times = Vector.empty[Long]
      do times ++= ownTimes(arguments(0).toInt, arguments(1).toInt, arguments(2).toInt)
      while (System.nanoTime() < end)
      times.sorted
    }
    val out = System.out
    System.setOut(System.err) // Breeze's BLAS prints as it loads
    phase() // warms up
    val times = phase()
    out.println(times(times.size / 2))
  }
}
