package io.github.junitpyodide.internal.interpreter.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.type.TypeReference;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.testing.EachEngine;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@EachEngine
class ValuesTest {
  record Order(String firstName, DayOfWeek day, List<Long> counts, Optional<BigDecimal> price) {}

  static class Bean {
    private int size;

    public int getSize() {
      return size;
    }

    public void setSize(int size) {
      this.size = size;
    }
  }

  private static Object random(Random random, int depth) {
    return switch (random.nextInt(depth > 0 ? 15 : 12)) {
      case 0 -> null;
      case 1 -> random.nextBoolean();
      case 2 -> random.nextInt();
      case 3 -> random.nextLong() | 1L << 40;
      case 4 ->
          new BigInteger(random.nextInt(20_000), random)
              .setBit(70)
              .multiply(BigInteger.valueOf(random.nextBoolean() ? 1 : -1));
      case 5 -> Double.longBitsToDouble(random.nextLong());
      case 6 ->
          List.of(Double.NaN, -0.0, Double.NEGATIVE_INFINITY, Double.MIN_VALUE, Double.MAX_VALUE)
              .get(random.nextInt(5));
      case 7 -> BigDecimal.valueOf(random.nextLong(), random.nextInt(60) - 30);
      case 8 ->
          random
              .ints(random.nextInt(8), 0, random.nextBoolean() ? 128 : 65_536)
              .mapToObj(unit -> String.valueOf((char) unit))
              .collect(Collectors.joining());
      case 9 ->
          LocalDate.ofEpochDay(random.nextInt(1_000_000))
              .atTime(LocalTime.ofNanoOfDay(random.nextLong(86_400_000_000L) * 1000));
      case 10 -> Duration.ofSeconds(random.nextInt(), random.nextInt(1_000_000) * 1000L);
      case 11 ->
          Instant.ofEpochMilli(random.nextLong(1L << 44))
              .atOffset(ZoneOffset.ofTotalSeconds(random.nextInt(-50_000, 50_000)));
      case 12 -> random.ints(random.nextInt(5)).boxed().collect(Collectors.toSet());
      case 13 -> Stream.generate(() -> random(random, depth - 1)).limit(random.nextInt(5)).toList();
      default -> Collections.singletonMap(random.nextInt(), random(random, depth - 1));
    };
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void randomValuesComeBackEqual(long seed, Pyodide py) {
    Random random = new Random(seed);
    List<Object> values = Stream.generate(() -> random(random, 3)).limit(150).toList();
    py.set("values", values);
    assertThat(py.eval("values", Object.class)).isEqualTo(values);
  }

  @Test
  void valuesArriveAsPythonsOwnTypes(Pyodide py) {
    Bean bean = new Bean();
    bean.setSize(3);
    py.set(
        "order",
        new Order("Ada", DayOfWeek.MONDAY, List.of(1L), Optional.of(new BigDecimal("1.50"))));
    py.set(
        "rest",
        List.of(
            bean,
            new byte[] {-1},
            new int[] {1},
            Set.of(List.of(1)),
            0.1f,
            'c',
            Instant.EPOCH,
            LocalTime.NOON));
    py.run(
        """
        import datetime as dt
        from decimal import Decimal
        assert order == {"firstName": "Ada", "day": "MONDAY", "counts": [1], "price": Decimal("1.50")}
        assert rest[:6] == [{"size": 3}, b"\\xff", [1], {(1,)}, 0.10000000149011612, "c"]
        assert rest[6:] == [dt.datetime(1970, 1, 1, tzinfo=dt.UTC), dt.time(12)]
        """);
  }

  @Test
  void valuesFitJavasTypes(Pyodide py) {
    py.run(
        """
        import collections, dataclasses, datetime as dt, enum
        Day = enum.Enum("Day", "MONDAY")
        Order = dataclasses.make_dataclass("Order", ["first_name", "day", "counts", "price"])
        """);
    assertThat(py.eval("Order('Ada', Day.MONDAY, (1,), None)", Order.class))
        .isEqualTo(new Order("Ada", DayOfWeek.MONDAY, List.of(1L), Optional.empty()));
    assertThat(py.eval("collections.namedtuple('B', 'size')(4)", Bean.class).getSize())
        .isEqualTo(4);
    assertThat(py.eval("{'a': {1}}", new TypeReference<Map<String, Set<Short>>>() {}))
        .isEqualTo(Map.of("a", Set.of((short) 1)));
    assertThat(py.eval("2**53", double.class)).isEqualTo(0x1p53);
    assertThat(py.eval("bytearray(b'a')", byte[].class)).containsExactly('a');
    assertThat(py.eval("dt.datetime.fromtimestamp(1, dt.UTC)", Instant.class))
        .isEqualTo(Instant.ofEpochSecond(1));
  }

  static Stream<List<Object>> misfits() {
    return Stream.of(
        List.of("2**31", int.class, "2147483648 does not fit int"),
        List.of("2**53 + 1", double.class, "does not fit double"),
        List.of("0.1", float.class, "0.1 does not fit float"),
        List.of("1.0", long.class, "1.0 does not fit long"),
        List.of("True", int.class, "true does not fit int"),
        List.of("None", int.class, "None does not fit int"),
        List.of("1", String.class, "1 does not fit String"),
        List.of("[1, 'x']", int[].class, "'x' at [1] does not fit int"),
        List.of("[1, 1]", Set.class, "equal in Java"),
        List.of("'FUNDAY'", DayOfWeek.class, "'FUNDAY' does not fit"),
        List.of("{'size': 1, 'extra': 2}", Bean.class, "no place for [extra]"),
        List.of("{}", Bean.class, "needs size"),
        List.of("1j", Object.class, "a complex has no Java form"),
        List.of("chr(0xd83d) + chr(0xdc0d)", String.class, "surrogates"),
        List.of("(lambda x: x.append(x) or x)([])", Object.class, "holds itself"));
  }

  @ParameterizedTest
  @MethodSource("misfits")
  void whatDoesNotFitIsRefused(List<Object> misfit, Pyodide py) {
    assertThatThrownBy(() -> py.eval((String) misfit.get(0), (Class<?>) misfit.get(1)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining((String) misfit.get(2));
  }

  @Test
  void whatPythonCannotHoldIsRefused(Pyodide py) {
    List<Object> loop = new ArrayList<>();
    loop.add(loop);
    List<List<Object>> refused =
        List.of(
            List.of(Instant.ofEpochSecond(0, 1), "nanoseconds"),
            List.of(LocalDate.of(10_000, 1, 1), "Python's datetime has no"),
            List.of(ZonedDateTime.of(2020, 1, 1, 0, 0, 0, 0, ZoneId.of("Europe/Paris")), "tzdata"),
            List.of(Set.of(1, 1.0), "equal in Python"),
            List.of(new Object(), "no Python form"),
            List.of(loop, "holds itself"));
    for (List<Object> each : refused) {
      assertThatThrownBy(() -> py.set("value", each.get(0)))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining((String) each.get(1));
    }
  }

  @Test
  void megabytesCrossWhole(Pyodide py) {
    byte[] bytes = new byte[5_000_000];
    new Random(1).nextBytes(bytes);
    py.set("data", bytes);
    assertThat(Arrays.equals(py.eval("data", byte[].class), bytes)).isTrue();
  }
}
