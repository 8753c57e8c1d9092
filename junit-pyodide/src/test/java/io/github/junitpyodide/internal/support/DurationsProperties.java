package io.github.junitpyodide.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class DurationsProperties {

  @Property(seed = "1")
  void readsWhatItWrites(@ForAll @IntRange(min = 1, max = 9999) int count, @ForAll TimeUnit unit) {
    Duration duration = Durations.of(count, unit);
    assertThat(Durations.parse(Durations.format(duration))).hasValue(duration);
  }

  @Property(seed = "2")
  void anyTextIsPositiveOrRefused(@ForAll long number, @ForAll String rest) {
    assertThat(Durations.parse(number + rest).orElse(Duration.ofNanos(1))).isPositive();
  }
}
