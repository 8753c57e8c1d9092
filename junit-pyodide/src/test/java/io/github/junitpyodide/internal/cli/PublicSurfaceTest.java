package io.github.junitpyodide.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import java.io.IOException;
import java.lang.annotation.Inherited;
import java.lang.annotation.Target;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Holds all that users can write against to {@code public-surface.txt}. */
class PublicSurfaceTest {
  private static final String API_PACKAGE = "io.github.junitpyodide";
  private static final Path LISTING = Path.of("public-surface.txt");

  private static final List<Class<?>> TYPES =
      new ClassFileImporter()
              .withImportOption(
                  location ->
                      !location.contains("test-classes")
                          && !location.contains("/junitpyodide/internal/"))
              .importPackages(API_PACKAGE)
              .stream()
              .<Class<?>>map(JavaClass::reflect)
              .filter(type -> Modifier.isPublic(type.getModifiers()))
              .toList();

  private static final Set<String> SURFACE = new TreeSet<>();

  @BeforeAll
  static void describe() throws IOException {
    TYPES.forEach(PublicSurfaceTest::addType);
    Configuration.KEYS.forEach(key -> SURFACE.add("key " + Configuration.PREFIX + key));
    addCommand(new Main(Path.of(""), Map.of(), new Properties()).commandLine());
    Files.write(Path.of("target").resolve(LISTING), SURFACE);
  }

  private static void addType(Class<?> type) {
    Stream<String> traits =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .filter(parent -> parent != Object.class)
            .map(parent -> "is " + parent.getTypeName());
    Stream<String> places =
        Stream.ofNullable(type.getAnnotation(Target.class))
            .flatMap(target -> Stream.of(target.value()))
            .map(place -> "goes on " + place);
    Stream<String> members =
        Stream.of(
                type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
            .<AccessibleObject>flatMap(Stream::of)
            .filter(PublicSurfaceTest::isPromised)
            .map(member -> signature(member).replace(type.getName() + ".", ""));
    Stream.of(
            Stream.of(type.toGenericString()),
            Stream.ofNullable(type.getAnnotation(Inherited.class)).map(unused -> "is inherited"),
            traits,
            places,
            members)
        .flatMap(lines -> lines)
        .map(line -> "type " + type.getName() + ": " + line)
        .map(line -> line.replace(API_PACKAGE + ".", "").replaceAll("java\\.lang\\.(?=[A-Z])", ""))
        .forEach(SURFACE::add);
  }

  private static boolean isPromised(AccessibleObject element) {
    Member member = (Member) element;
    API status = element.getAnnotation(API.class);
    return (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
        && !member.isSynthetic()
        && (status == null || status.status() != API.Status.INTERNAL);
  }

  private static String signature(AccessibleObject member) {
    if (member instanceof Field field) {
      return field.toGenericString();
    }
    Object usual = member instanceof Method method ? method.getDefaultValue() : null;
    return ((Executable) member).toGenericString()
        + (usual == null
            ? ""
            : " default " + Arrays.deepToString(new Object[] {usual}).replaceAll("^\\[|]$", "'"));
  }

  private static void addCommand(CommandLine command) {
    String name = "command " + command.getCommandSpec().qualifiedName();
    SURFACE.add(name);
    for (var option : command.getCommandSpec().options()) {
      Stream.of(option.names()).forEach(flag -> SURFACE.add(name + " " + flag));
    }
    command
        .getCommandSpec()
        .positionalParameters()
        .forEach(parameter -> SURFACE.add(name + " " + parameter.paramLabel()));
    command.getSubcommands().values().forEach(PublicSurfaceTest::addCommand);
  }

  @Test
  void nothingHasLeft() throws IOException {
    assertThat(Files.readAllLines(LISTING))
        .isNotEmpty()
        .filteredOn(line -> !SURFACE.contains(line))
        .as("Users' programs need these. Put them back; do not remove them from " + LISTING)
        .isEmpty();
  }

  @Test
  void allThatIsPublicIsListed() throws IOException {
    List<String> listed = Files.readAllLines(LISTING);
    assertThat(SURFACE)
        .filteredOn(line -> !listed.contains(line))
        .as("Make these internal, or promise them: copy target/%s to %s", LISTING, LISTING)
        .isEmpty();
  }

  @Test
  void everyTypeHasAStatus() {
    assertThat(TYPES).isNotEmpty().allMatch(type -> type.isAnnotationPresent(API.class));
  }

  @Test
  void noSignatureNamesAnInternalType() {
    assertThat(SURFACE).noneMatch(line -> line.contains("internal."));
  }
}
