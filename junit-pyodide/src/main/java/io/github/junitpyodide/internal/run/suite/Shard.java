package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.support.Hashes;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The part of all tests that one job of several runs. */
public record Shard(int number, int count) {
  private static final Pattern FORM = Pattern.compile("(\\d{1,6}) */ *(\\d{1,6})");

  /** The configured shard, or one that holds everything. */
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

  /** Whether it holds this test or class. That depends on the name alone, on any machine. */
  public boolean holds(String name) {
    return count == 1 || numberOf(name) == number;
  }

  /** The number of the shard that holds this test or class. */
  public int numberOf(String name) {
    return (int) (Long.parseLong(Hashes.sha256(name).substring(0, 12), 16) % count) + 1;
  }
}
