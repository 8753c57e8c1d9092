import io.github.junitpyodide.Isolation;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.RunInPyodide;
import java.util.List;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;

/** Times single steps: a further interpreter, six imports from the standard library, and a loop. */
public final class Steps {
  private static final int INTERPRETERS = 6;

  public static void main(String[] args) {
    boolean all = args[0].equals("all");
    Launch.run(List.of(all ? All.class : First.class), all ? INTERPRETERS : 1);
  }

  @RunInPyodide
  static class First {
    @Test
    void first(Pyodide py) {
      py.run("assert 1 + 1 == 2");
    }
  }

  @RunInPyodide(isolation = Isolation.PER_TEST)
  static class All {
    private static long start;

    @RepeatedTest(INTERPRETERS)
    void next(Pyodide py, RepetitionInfo repetition) {
      py.run("assert 1 + 1 == 2");
      if (repetition.getCurrentRepetition() == 1) {
        start = System.nanoTime();
      } else if (repetition.getCurrentRepetition() == INTERPRETERS) {
        step(INTERPRETERS - 1);
        py.run("import argparse, csv, decimal, fractions, logging, statistics");
        step(1);
        py.run("total = 0\nfor number in range(300_000): total += number * number");
        step(1);
      }
    }

    private static void step(int times) {
      System.out.println("step " + (System.nanoTime() - start) / 1e9 / times);
      start = System.nanoTime();
    }
  }
}
