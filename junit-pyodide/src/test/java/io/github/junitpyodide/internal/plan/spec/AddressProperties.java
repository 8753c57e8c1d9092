package io.github.junitpyodide.internal.plan.spec;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;

class AddressProperties {

  @Provide
  Arbitrary<String> hosts() {
    return Arbitraries.of("localhost", "127.0.0.1", "build_7.tests.example", "[::1]");
  }

  @Property(seed = "1")
  void aHostAndPortAreReadBack(
      @ForAll("hosts") String host, @ForAll @IntRange(max = 99_999) int port) {
    assertThat(BrowserConfiguration.address(host + ":" + port))
        .isEqualTo(
            Optional.of(port)
                .filter(each -> each < 1 << 16)
                .map(
                    each ->
                        InetSocketAddress.createUnresolved(host.replaceAll("[\\[\\]]", ""), each)));
  }

  @Property(seed = "1")
  void whatIsAcceptedCannotChangeTheRestOfAUrl(
      @ForAll @StringLength(max = 6) @Chars({'a', '7', ':', '[', ']', '/', '@', '#', ' ', '.'})
          String text) {
    BrowserConfiguration.address(text)
        .ifPresent(
            address ->
                assertThat(address.getHostString())
                    .doesNotContain("/", "@", "#", " ", "[", "]")
                    .doesNotMatch("\\d*"));
  }
}
