package io.github.junitpyodide.internal.formats.wheel;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wasm.SideModule;
import io.github.junitpyodide.internal.formats.wasm.TestModule;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkerTest {
  private static final Target GUEST = new Target("3.13.2", "4.0.9", "2025_0");

  @TempDir Path directory;

  private static TestWheel wheel() {
    return new TestWheel("a", "1", "cp313-cp313-pyodide_2025_0_wasm32");
  }

  private Map<String, SideModule> add(Linker linker, TestWheel wheel) throws IOException {
    return linker.add(
        Installation.of(Wheel.open(wheel.in(directory)), GUEST, GUEST.sitePackages()), false);
  }

  private List<String> problems(TestWheel wheel) throws IOException {
    Linker linker = new Linker(GUEST, PackageLoader.SINCE_0_28);
    add(linker, wheel);
    return linker.problems();
  }

  @ParameterizedTest
  @CsvSource({
    "SINCE_0_25, other, '', true",
    "SINCE_0_27, a.libs, '', true",
    "SINCE_0_27, a/deep/er, '', true",
    "SINCE_0_27, other, '', false",
    "SINCE_0_28, a.libs, '', false",
    "SINCE_0_28, a, '', false",
    "SINCE_0_28, a, $ORIGIN, true",
    "SINCE_0_28, a.libs, $ORIGIN/../a.libs/, true"
  })
  void findsALibraryWhereTheReleaseDoes(
      PackageLoader loader, String place, String runtimePath, boolean found) throws IOException {
    Linker linker = new Linker(GUEST, loader);
    Map<String, SideModule> modules =
        add(
            linker,
            wheel()
                .file(
                    "a/ext.so",
                    new TestModule().needs("libh.so.1").runtimePath(runtimePath).bytes())
                .file(place + "/libh.so.1", new TestModule().bytes()));
    String library = GUEST.sitePackages() + "/" + place + "/libh.so.1";
    if (found) {
      assertThat(linker.problems()).isEmpty();
      assertThat(modules.keySet()).containsExactly(GUEST.sitePackages() + "/a/ext.so", library);
    } else {
      assertThat(linker.problems())
          .singleElement()
          .asString()
          .contains("ext.so", library, "does not look");
    }
  }

  @Test
  void refusesWhatIsNotASideModuleForPyodide() throws IOException {
    assertThat(problems(wheel().file("a.so", "\177ELF....")))
        .singleElement()
        .asString()
        .contains("a.so", "Linux");
    assertThat(problems(wheel().file("a.so", "\0asm\1\0\0\0\1\0")))
        .singleElement()
        .asString()
        .contains("dylink.0");
    assertThat(problems(wheel().file("a.so", new TestModule().sharedMemory().bytes())))
        .singleElement()
        .asString()
        .contains("-pthread");
  }

  @Test
  void warnsOfAModuleForAnotherInterpreter() throws IOException {
    Linker linker = new Linker(GUEST, PackageLoader.SINCE_0_28);
    add(linker, wheel().file("a.cpython-313-x86_64-linux-gnu.so", ""));
    assertThat(linker.problems()).isEmpty();
    assertThat(linker.warnings())
        .isEqualTo(linker.misnamedModules())
        .singleElement()
        .asString()
        .contains("another interpreter");
  }

  @Test
  void warnsOfALinuxLibraryWhereTheReleaseToleratesIt() throws IOException {
    Linker linker = new Linker(GUEST, PackageLoader.SINCE_0_27);
    add(linker, TestWheel.pure("a", "1").file("a/fast.so", "\177ELF...."));
    assertThat(linker.problems()).isEmpty();
    assertThat(linker.warnings()).singleElement().asString().contains("a/fast.so", "skips it");
  }

  @Test
  void followsALongCycleOfLibraries() throws IOException {
    TestWheel wheel = wheel();
    for (int i = 0; i < 10_000; i++) {
      wheel.file(i + ".so", new TestModule().needs((i + 1) % 10_000 + ".so").bytes());
    }
    assertThat(problems(wheel)).isEmpty();
  }

  @Test
  void passesOverAnOptionalNativeModuleInAPureWheel() throws IOException {
    assertThat(problems(TestWheel.pure("a", "1").file("a/fast.cpython-313-darwin.so", "native")))
        .isEmpty();
  }

  @Test
  void listsOnlyTheSymbolsThatMustComeFromElsewhere() throws IOException {
    byte[] module =
        new TestModule()
            .function("f")
            .function("invoke_vi")
            .weak("optional")
            .global("env", "__memory_base")
            .global("GOT.mem", "data")
            .global("GOT.func", "own")
            .export("own")
            .bytes();
    assertThat(SideModule.read(new ByteArrayInputStream(module)).imports())
        .containsExactly("f", "data");
  }
}
