package io.github.junitpyodide.internal.formats.patch;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * What a Pyodide {@code meta.yaml} says of the package that it builds.
 *
 * @param patches {@code source/patches}, relative to the recipe's directory
 * @param requirements {@code requirements/run}
 * @param imports {@code test/imports}, or else {@code package/top-level}
 * @param isStaticLibrary whether that is its {@code build/type}
 * @param isDisabled {@code package/_disabled}
 */
public record Recipe(
    Path file,
    String name,
    String version,
    List<String> patches,
    List<String> requirements,
    List<String> imports,
    boolean isStaticLibrary,
    boolean isDisabled) {

  private static final int MAX_DEPTH = 50;

  /** Reads a recipe, or refuses it. Values stay text, so that version 1.10 is not 1.1. */
  public static Recipe read(Path file) {
    Document yaml = new Document(file, compose(file));
    List<String> imports = yaml.list("test", "imports");
    return new Recipe(
        file,
        yaml.text("package", "name"),
        yaml.text("package", "version"),
        yaml.list("source", "patches"),
        yaml.list("requirements", "run"),
        imports.isEmpty() ? yaml.list("package", "top-level") : imports,
        yaml.matches("build", "type", "static_library"),
        yaml.matches("package", "_disabled", "(?i)true|yes|on"));
  }

  /** Returns whether a wheel is of this recipe's package and version. */
  public boolean builds(WheelName wheel) {
    return ProjectNames.canonical(name).equals(wheel.project())
        && Version.tryParse(version).equals(Optional.of(wheel.version()));
  }

  private static @Nullable Node compose(Path file) {
    LoaderOptions options = new LoaderOptions();
    options.setMergeOnCompose(true);
    options.setNestingDepthLimit(MAX_DEPTH);
    String text = LosslessText.read(file, "recipe", 1);
    try {
      refuseCycles(file, parser(text, options));
      return new Composer(parser(text, options), new Resolver(), options).getSingleNode();
    } catch (YAMLException e) {
      String problem =
          e instanceof MarkedYAMLException marked && marked.getProblemMark() != null
              ? ", line " + (marked.getProblemMark().getLine() + 1) + ": " + marked.getProblem()
              : ": " + e.getMessage();
      throw new PyodideSetupException(file + problem + ". Correct the recipe's YAML.", e);
    }
  }

  private static Parser parser(String text, LoaderOptions options) {
    return new ParserImpl(new StreamReader(text), options);
  }

  /**
   * Refuses an alias inside the value that it names, since SnakeYAML never finishes merging a
   * mapping into itself. No recipe needs such a cycle.
   */
  private static void refuseCycles(Path file, Parser events) {
    Deque<String> open = new ArrayDeque<>();
    while (!events.checkEvent(Event.ID.StreamEnd) && open.size() <= MAX_DEPTH) {
      Event event = events.getEvent();
      if (event instanceof CollectionStartEvent start) {
        open.push(Objects.toString(start.getAnchor(), ""));
      } else if (event instanceof CollectionEndEvent) {
        open.pop();
      } else if (event instanceof AliasEvent alias && open.contains(alias.getAnchor())) {
        throw new PyodideSetupException(
            "%s, line %d: *%s stands inside the value that it names. Write that value out."
                .formatted(file, event.getStartMark().getLine() + 1, alias.getAnchor()));
      }
    }
  }

  private record Document(Path file, @Nullable Node root) {
    String text(String section, String key) {
      Node node = child(child(root, section), key);
      if (node == null) {
        throw new PyodideSetupException(
            "%s has no %s/%s. Name a Pyodide recipe's meta.yaml.".formatted(file, section, key));
      }
      return scalar(node, section + "/" + key);
    }

    boolean matches(String section, String key, String pattern) {
      return child(child(root, section), key) instanceof ScalarNode scalar
          && scalar.getValue().strip().matches(pattern);
    }

    List<String> list(String section, String key) {
      Node node = child(child(root, section), key);
      List<String> values = new ArrayList<>();
      if (node instanceof SequenceNode items) {
        items
            .getValue()
            .forEach(item -> values.add(scalar(item, "each of " + section + "/" + key)));
      } else if (node != null) {
        throw refusal(node, section + "/" + key + " must be a list, with \"- \" before each item");
      }
      return List.copyOf(values);
    }

    private String scalar(Node node, String what) {
      if (node instanceof ScalarNode scalar && !scalar.getValue().isBlank()) {
        return scalar.getValue().strip();
      }
      throw refusal(node, what + " must be one value, with no template in it");
    }

    private @Nullable Node child(@Nullable Node parent, String key) {
      if (parent == null) {
        return null;
      }
      if (!(parent instanceof MappingNode mapping)) {
        throw refusal(parent, "keys such as \"" + key + ":\" should be here");
      }
      Node found = null;
      for (NodeTuple entry : mapping.getValue()) {
        if (entry.getKeyNode() instanceof ScalarNode name && name.getValue().equals(key)) {
          if (found != null) {
            throw refusal(name, "the key \"" + key + "\" stands twice");
          }
          found = entry.getValueNode();
        }
      }
      return found == null || found.getTag().equals(Tag.NULL) ? null : found;
    }

    private PyodideSetupException refusal(Node node, String problem) {
      return new PyodideSetupException(
          "%s, line %d: %s. Correct the recipe."
              .formatted(file, node.getStartMark().getLine() + 1, problem));
    }
  }
}
