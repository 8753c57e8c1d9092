package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.support.Hashes;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The part of all tests that one job of several runs. */
public record Shard(int number, int count) {
  private static final Pattern FORM = Pattern.compile("(\\d{1,6}) */ *(\\d{1,6})");

  /** Returns the configured shard, or a shard that holds every test if none is configured. */
  public static Shard of(Configuration configuration) {
    return configuration
        .read("shard", "k/n with k from 1 to n, such as 2/4", Shard::parse)
        .orElse(new Shard(1, 1));
  }

  public static Optional<Shard> parse(String text) {
    Matcher form = FORM.matcher(text);
    return Optional.of(form)
        .filter(Matcher::matches)
        .map(found -> new Shard(Integer.parseInt(found.group(1)), Integer.parseInt(found.group(2))))
        .filter(shard -> shard.number >= 1 && shard.number <= shard.count);
  }

  /**
   * Returns whether the shard holds this test or class. The answer depends on the name alone, so it
   * is the same on every machine.
   */
  public boolean holds(String name) {
    return count == 1 || numberOf(name) == number;
  }

  /** Returns the number of the shard that holds this test or class. */
  public int numberOf(String name) {
    return (int) (Long.parseLong(Hashes.sha256(name).substring(0, 12), 16) % count) + 1;
  }
}
