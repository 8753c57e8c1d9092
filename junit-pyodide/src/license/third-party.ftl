<#-- The text of META-INF/THIRD-PARTY.txt in the command line's jar. -->
This jar bundles these libraries:

<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
${library.groupId}:${library.artifactId}:${library.version}: ${entry.getValue()?join("; ")}
</#list>

io.netty:netty-common has copies of these inside it:

org.jctools:jctools-core: Apache License, Version 2.0
org.jctools:jctools-core-jdk11: Apache License, Version 2.0

org.tomlj:tomlj has a copy of this inside it:

org.antlr:antlr4-runtime: BSD-3-Clause
