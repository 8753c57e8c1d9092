package io.github.junitpyodide.internal.formats.wheel;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.packaging.Marker;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Specifier;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.formats.wasm.SideModule;
import io.github.junitpyodide.internal.formats.wasm.TestModule;
import io.github.junitpyodide.internal.support.Graphs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Size;

/** Whatever the bytes, a parser gives a result or its own refusal, and nothing else. */
class RandomInputProperties {

  private static void resultOr(Class<? extends Exception> refusal, Callable<?> parse) {
    try {
      assertThat(parse.call()).isNotNull();
    } catch (Exception e) {
      assertThat(e).isInstanceOf(refusal).message().isNotBlank();
    }
  }

  private static byte[] damage(byte[] sound, List<Integer> changes) {
    byte[] bytes = sound.clone();
    for (int change : changes) {
      Random random = new Random(change);
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    }
    return bytes;
  }

  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.oneOf(
        Arbitraries.strings(),
        Arbitraries.of(
                "a", "[", "]", "(", ")", ";", "@", " ", "==", "~=", "1", ".*", ",", "'", "extra",
                " in ", "-", ".whl")
            .list()
            .map(parts -> String.join("", parts)));
  }

  @Property(seed = "1", tries = 5000)
  void anyTextIsParsedOrRefused(@ForAll("texts") String text) {
    resultOr(IllegalArgumentException.class, () -> Requirement.parse(text));
    resultOr(IllegalArgumentException.class, () -> Marker.parse(text));
    resultOr(IllegalArgumentException.class, () -> Specifier.parse(text).contains(text));
    resultOr(PyodideSetupException.class, () -> WheelName.parse(text));
  }

  @Property(seed = "2", tries = 5000)
  void anyBytesAreAModuleOrRefused(
      @ForAll byte[] noise, @ForAll @Size(max = 4) List<Integer> changes) {
    byte[] sound =
        new TestModule()
            .needs("a.so")
            .runtimePath("$ORIGIN")
            .weak("w")
            .global("GOT.mem", "g")
            .sharedMemory()
            .export("e")
            .bytes();
    resultOr(
        IllegalArgumentException.class, () -> SideModule.read(new ByteArrayInputStream(noise)));
    resultOr(
        IllegalArgumentException.class,
        () -> SideModule.read(new ByteArrayInputStream(damage(sound, changes))));
  }

  @Property(seed = "3", tries = 1000)
  void anyBytesAreAWheelOrLockfileOrRefused(
      @ForAll byte[] noise, @ForAll @Size(max = 4) List<Integer> changes) throws IOException {
    byte[] lockfile =
        Files.readAllBytes(
            Path.of(System.getProperty("test.root"), "fixtures", "lockfiles", "small.json"));
    try (Cache.Scratch scratch = new Cache.Scratch(Files.createTempDirectory("random"))) {
      Path file = TestWheel.pure("a", "1", "b>=1").in(scratch.directory());
      for (byte[] bytes :
          List.of(damage(Files.readAllBytes(file), changes), damage(lockfile, changes), noise)) {
        Files.write(file, bytes);
        resultOr(PyodideSetupException.class, () -> Lockfile.read(file));
        resultOr(
            PyodideSetupException.class,
            () -> Archive.open(Files.write(file.resolveSibling("a.tar"), bytes)));
        resultOr(
            PyodideSetupException.class,
            () -> {
              Wheel wheel = Wheel.open(file).checked();
              wheel.archive().verify();
              return wheel;
            });
      }
    }
  }

  @Property(seed = "4", tries = 500)
  void anyGraphIsOrderedAfterItsDependenciesUnlessTheyCycle(
      @ForAll long seed, @ForAll boolean cycles) {
    Random random = new Random(seed);
    List<Integer> nodes = IntStream.range(0, 30).boxed().toList();
    List<List<Integer>> needs =
        nodes.stream()
            .map(
                node ->
                    random.ints(3, 0, 30).filter(other -> cycles || other > node).boxed().toList())
            .toList();
    List<Integer> order = Graphs.dependenciesFirst(nodes, needs::get);
    assertThat(order).containsExactlyInAnyOrderElementsOf(nodes);
    for (int i = 0; !cycles && i < order.size(); i++) {
      assertThat(order.subList(0, i).containsAll(needs.get(order.get(i)))).isTrue();
    }
  }
}
