<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.evo4j</groupId>
    <artifactId>evo4j-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>evo4j-native</artifactId>
  <name>evo4j-native</name>
  <description>Fast signing and signature checks, by libsecp256k1 and blst.</description>

  <properties>
    <module.name>org.evo4j.accelerator</module.name>
    <secp256k1.version>0.22.0</secp256k1.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.evo4j</groupId>
      <artifactId>evo4j-protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>tech.pegasys</groupId>
      <artifactId>jblst</artifactId>
      <version>0.3.17</version>
      <exclusions>
        <!-- It names Guava 18 and uses none of it. That version could displace the one that gRPC needs. -->
        <exclusion>
          <groupId>com.google.guava</groupId>
          <artifactId>guava</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>fr.acinq.secp256k1</groupId>
      <artifactId>secp256k1-kmp-jvm</artifactId>
      <version>${secp256k1.version}</version>
    </dependency>
    <dependency>
      <groupId>fr.acinq.secp256k1</groupId>
      <artifactId>secp256k1-kmp-jni-jvm-linux</artifactId>
      <version>${secp256k1.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>fr.acinq.secp256k1</groupId>
      <artifactId>secp256k1-kmp-jni-jvm-darwin</artifactId>
      <version>${secp256k1.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>fr.acinq.secp256k1</groupId>
      <artifactId>secp256k1-kmp-jni-jvm-mingw</artifactId>
      <version>${secp256k1.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.evo4j</groupId>
      <artifactId>evo4j-test-support</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
