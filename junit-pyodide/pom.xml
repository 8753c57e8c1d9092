<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.junitpyodide</groupId>
    <artifactId>junit-pyodide-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>junit-pyodide</artifactId>

  <name>junit-pyodide</name>
  <description>A JUnit 5 extension that runs Python tests in Pyodide.</description>

  <properties>
    <maven.compiler.failOnWarning>true</maven.compiler.failOnWarning>
    <errorprone.main>-Xplugin:ErrorProne -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=io.github.junitpyodide</errorprone.main>
    <errorprone.test>-Xplugin:ErrorProne -Xep:NullAway:OFF</errorprone.test>
    <test.engines>NODE,GRAALWASM</test.engines>
    <test.excluded.tags/>
    <test.jvm.options>--enable-native-access=ALL-UNNAMED</test.jvm.options>
    <test.root>${maven.multiModuleProjectDirectory}</test.root>
    <test.wheels>${test.root}/src-test-wheels/target/wheels</test.wheels>
    <test.wheels.broken>${test.root}/src-test-wheels/target/wheels-broken</test.wheels.broken>
    <!-- After the compilers, so that only the tests run on the JDK that is found. -->
    <toolchain.phase>process-test-classes</toolchain.phase>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.jetbrains</groupId>
      <artifactId>annotations</artifactId>
      <version>26.1.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
    </dependency>
    <dependency>
      <groupId>org.apiguardian</groupId>
      <artifactId>apiguardian-api</artifactId>
      <version>1.1.2</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>${jackson.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-toml</artifactId>
      <version>${jackson.version}</version>
    </dependency>
    <dependency>
      <groupId>org.yaml</groupId>
      <artifactId>snakeyaml</artifactId>
      <version>2.6</version>
    </dependency>
    <dependency>
      <groupId>net.bytebuddy</groupId>
      <artifactId>byte-buddy</artifactId>
      <version>1.18.17</version>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>${assertj.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
      <version>1.28.0</version>
    </dependency>
    <dependency>
      <groupId>org.xerial</groupId>
      <artifactId>sqlite-jdbc</artifactId>
      <version>3.55.0.0</version>
    </dependency>

    <!-- The server from which a browser gets its page, and the page's WebSocket. -->
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-codec-http</artifactId>
      <version>4.2.21.Final</version>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-remote-driver</artifactId>
      <version>${selenium.version}</version>
      <optional>true</optional>
      <exclusions>
        <!-- It downloads browsers and reports usage. The library never calls it. -->
        <exclusion>
          <groupId>org.seleniumhq.selenium</groupId>
          <artifactId>selenium-manager</artifactId>
        </exclusion>
      </exclusions>
    </dependency>

    <!-- For the command line: in its jar, but not passed on to the library's users. -->
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-launcher</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-engine</artifactId>
      <scope>runtime</scope>
      <optional>true</optional>
    </dependency>

    <dependency>
      <groupId>org.graalvm.polyglot</groupId>
      <artifactId>polyglot</artifactId>
      <version>${graal.version}</version>
    </dependency>
    <dependency>
      <groupId>org.graalvm.truffle</groupId>
      <artifactId>truffle-api</artifactId>
      <version>${graal.version}</version>
    </dependency>
    <dependency>
      <groupId>org.graalvm.js</groupId>
      <artifactId>js-language</artifactId>
      <version>${graal.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.graalvm.wasm</groupId>
      <artifactId>wasm-language</artifactId>
      <version>${graal.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.graalvm.truffle</groupId>
      <artifactId>truffle-runtime</artifactId>
      <version>${graal.version}</version>
      <scope>runtime</scope>
    </dependency>

    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.java-diff-utils</groupId>
      <artifactId>java-diff-utils</artifactId>
      <version>4.18</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
        <excludes>
          <exclude>**/__pycache__/**</exclude>
          <exclude>**/.*_cache/**</exclude>
          <exclude>**/*.d.ts</exclude>
          <exclude>**/*.pyi</exclude>
        </excludes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <!-- As in most users' builds, parameter names are in the debug information only. -->
          <parameters>false</parameters>
          <debug>true</debug>
          <compilerArgs>
            <arg>-Xlint:all,-classfile,-processing,-serial,-try</arg>
            <arg>-XDcompilePolicy=simple</arg>
            <arg>-XDaddTypeAnnotationsToSymbol=true</arg>
            <arg>--should-stop=ifError=FLOW</arg>
          </compilerArgs>
          <annotationProcessorPaths>
            <path>
              <groupId>com.google.errorprone</groupId>
              <artifactId>error_prone_core</artifactId>
              <!-- The last release that runs on JDK 17. -->
              <version>2.42.0</version>
            </path>
            <path>
              <groupId>com.uber.nullaway</groupId>
              <artifactId>nullaway</artifactId>
              <version>0.14.4</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>${errorprone.main}</arg>
              </compilerArgs>
            </configuration>
          </execution>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>${errorprone.test}</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-toolchains-plugin</artifactId>
        <executions>
          <execution>
            <!-- The plugin has no setting for its error message, but Maven prints this id in it. -->
            <id>THE GRAALWASM TESTS NEED A JDK 21 OR NEWER. Install one, or leave them out with -Dtest.engines=NODE</id>
            <phase>${toolchain.phase}</phase>
            <goals>
              <goal>select-jdk-toolchain</goal>
            </goals>
            <configuration>
              <version>[21,)</version>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <includes>
            <include>**/*Test.java</include>
            <include>**/*Tests.java</include>
            <include>**/*Properties.java</include>
          </includes>
          <!-- GraalWasm takes most of the time, and uses one core. -->
          <forkCount>2</forkCount>
          <argLine>${test.jvm.options}</argLine>
          <excludedGroups>${test.excluded.tags}</excludedGroups>
          <!-- Fixtures fail on purpose; tests run them through EngineTestKit. -->
          <excludes>
            <exclude>**/*$*</exclude>
            <exclude>**/*Fixture.java</exclude>
            <exclude>**/*Fixtures.java</exclude>
          </excludes>
          <systemPropertyVariables>
            <test.engines>${test.engines}</test.engines>
            <test.maven.jdk>${java.home}</test.maven.jdk>
            <test.maven.jdk.version>${java.specification.version}</test.maven.jdk.version>
            <test.root>${test.root}</test.root>
            <test.wheels>${test.wheels}</test.wheels>
            <test.wheels.broken>${test.wheels.broken}</test.wheels.broken>
          </systemPropertyVariables>
          <properties>
            <configurationParameters>
              junit.pyodide.matrix.engines = ${test.engines}
              jqwik.database =
              jqwik.reporting.onlyfailures = true
            </configurationParameters>
          </properties>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- A Python that imports the guest from target/classes leaves these there. -->
          <excludes>
            <exclude>**/__pycache__/**</exclude>
          </excludes>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <id>cli</id>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <shadedArtifactAttached>true</shadedArtifactAttached>
              <shadedClassifierName>cli</shadedClassifierName>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <!-- Shade leaves out what is provided. -->
              <extraArtifacts>
                <extraArtifact>org.junit.jupiter:junit-jupiter-api:${junit.version}</extraArtifact>
              </extraArtifacts>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/*.SF</exclude>
                    <exclude>META-INF/*.DSA</exclude>
                    <exclude>META-INF/*.RSA</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <!-- Several jars use these names, and each of their texts must be kept. -->
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE.md</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE-notice.md</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE.txt</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/NOTICE</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/NOTICE.txt</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>io.github.junitpyodide.internal.cli.Main</mainClass>
                  <manifestEntries>
                    <Multi-Release>true</Multi-Release>
                    <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <includes>
            <include>**/*IT.java</include>
          </includes>
          <argLine>${test.jvm.options}</argLine>
          <excludedGroups>${test.excluded.tags}</excludedGroups>
          <!-- Fixtures fail on purpose; tests run them through EngineTestKit. -->
          <excludes>
            <exclude>**/*$*</exclude>
            <exclude>**/*Fixture.java</exclude>
            <exclude>**/*Fixtures.java</exclude>
          </excludes>
          <systemPropertyVariables>
            <test.engines>${test.engines}</test.engines>
            <test.root>${test.root}</test.root>
            <test.wheels>${test.wheels}</test.wheels>
            <test.wheels.broken>${test.wheels.broken}</test.wheels.broken>
            <test.cli.jar>${project.build.directory}/${project.build.finalName}-cli.jar</test.cli.jar>
          </systemPropertyVariables>
          <properties>
            <configurationParameters>
              jqwik.database =
              jqwik.reporting.onlyfailures = true
            </configurationParameters>
          </properties>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <!--
    The profiles without Error Prone build into a folder of their own. Otherwise the next full
    build would find the classes up to date, and check nothing.
  -->
  <profiles>
    <profile>
      <id>quick</id>
      <activation>
        <property>
          <name>quick</name>
        </property>
      </activation>
      <properties>
        <errorprone.main>-Xlint:none</errorprone.main>
        <errorprone.test>-Xlint:none</errorprone.test>
        <maven.compiler.failOnWarning>false</maven.compiler.failOnWarning>
        <test.engines>NODE</test.engines>
        <test.excluded.tags>graalwasm</test.excluded.tags>
        <toolchain.phase>none</toolchain.phase>
      </properties>
      <build>
        <directory>${project.basedir}/target/unchecked</directory>
      </build>
    </profile>
    <!-- The later profile wins, so engines that are named override the default of quick. -->
    <profile>
      <id>named-engines</id>
      <activation>
        <property>
          <name>test.engines</name>
        </property>
      </activation>
      <properties>
        <test.excluded.tags/>
        <toolchain.phase>process-test-classes</toolchain.phase>
      </properties>
    </profile>
    <profile>
      <id>node-only</id>
      <activation>
        <property>
          <name>test.engines</name>
          <value>NODE</value>
        </property>
      </activation>
      <properties>
        <test.excluded.tags>graalwasm</test.excluded.tags>
        <toolchain.phase>none</toolchain.phase>
      </properties>
    </profile>
    <profile>
      <id>sample</id>
      <properties>
        <errorprone.main>-Xlint:none</errorprone.main>
        <maven.compiler.failOnWarning>false</maven.compiler.failOnWarning>
        <maven.test.skip>true</maven.test.skip>
        <toolchain.phase>none</toolchain.phase>
      </properties>
      <build>
        <directory>${project.basedir}/target/unchecked</directory>
      </build>
    </profile>
  </profiles>
</project>
