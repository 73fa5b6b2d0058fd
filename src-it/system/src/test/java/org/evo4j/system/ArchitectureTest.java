package org.evo4j.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.evo4j.support.Checkout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The layout and the invariants of docs/architecture.md that can be read from the classes. */
class ArchitectureTest {
    /** Each module's folder, and the others that it may use. */
    private static final Map<String, List<String>> MAY_USE = Map.of(
            "proto",
            List.of(),
            "sdk/protocol",
            List.of(),
            "sdk/client",
            List.of("proto", "sdk/protocol"),
            "sdk/outbox",
            List.of("sdk/client", "sdk/protocol"),
            "sdk/testkit",
            List.of("proto", "sdk/protocol"),
            "sdk/native",
            List.of("sdk/protocol"),
            "sdk/spring",
            List.of("sdk/outbox", "sdk/client", "sdk/protocol"),
            "sdk/spring-test",
            List.of("sdk/spring", "sdk/outbox", "sdk/client", "sdk/protocol", "sdk/testkit"),
            "sdk/cli",
            List.of("sdk/outbox", "sdk/client", "sdk/protocol", "sdk/testkit", "sdk/native"));

    private static final Map<String, JavaClasses> CLASSES = MAY_USE.keySet().stream()
            .collect(Collectors.toMap(module -> module, module -> new ClassFileImporter().importPath(classes(module))));

    private static Path classes(String module) {
        return Checkout.root().resolve(module).resolve("target/classes");
    }

    private static Set<String> packages(String module) {
        return CLASSES.get(module).stream()
                .map(JavaClass::getPackageName)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Set<String> internalPackages(String module) throws IOException {
        Set<String> internal = new TreeSet<>();
        for (String name : packages(module)) {
            Path info =
                    Checkout.root().resolve(module + "/src/main/java/" + name.replace('.', '/') + "/package-info.java");
            if (Files.readString(info)
                    .replaceAll("\\s*\n \\* ", " ")
                    .toLowerCase(Locale.ROOT)
                    .contains("not public api")) {
                internal.add(name);
            }
        }
        return internal;
    }

    private static DescribedPredicate<JavaClass> named(String pattern) {
        return DescribedPredicate.describe(pattern, type -> type.getName().matches(pattern));
    }

    @Test
    void aModuleUsesOnlyThoseBelowIt() {
        MAY_USE.forEach((module, allowed) -> {
            Set<String> usable = packages(module);
            allowed.forEach(other -> usable.addAll(packages(other)));
            noClasses()
                    .should()
                    .dependOnClassesThat(DescribedPredicate.describe(
                            "belong to none of " + allowed,
                            type -> type.getName().startsWith("org.evo4j") && !usable.contains(type.getPackageName())))
                    .check(CLASSES.get(module));
        });
    }

    @Test
    void packagesAreWholeAndNamedForTheDomain() {
        assertThat(MAY_USE.keySet().stream().flatMap(module -> packages(module).stream()))
                .doesNotHaveDuplicates()
                .noneMatch(name -> name.matches(".*\\.(utils?|impl|helpers?|common)(\\..*)?"));
    }

    @Test
    void theProtocolHasNoInputOutputThreadsOrClock() {
        noClasses()
                .should()
                .dependOnClassesThat(named(
                        "java\\.(io\\.(File|RandomAccessFile|Console|PrintStream)|nio\\.(file|channels)\\.|net\\.(?!URI)|sql\\.).*"
                                + "|java\\.lang\\.(Process|ProcessBuilder)|java\\.time\\.Clock|java\\.util\\.(Timer|Date)"
                                + "|java\\.util\\.concurrent\\.(.*Executor.*|ForkJoin.*|CompletableFuture)"))
                .orShould()
                .callMethodWhere(DescribedPredicate.describe(
                        "read a clock or use the common pool",
                        call -> call.getTarget()
                                .getFullName()
                                .matches("java\\..*\\.(now|nanoTime|currentTimeMillis|parallel\\w*)\\(.*")))
                .orShould()
                .accessTargetWhere(DescribedPredicate.describe(
                        "use a thread, other than to pass on a signer's interrupt",
                        access -> access.getTarget()
                                .getFullName()
                                .matches("java\\.lang\\.Thread\\.(?!currentThread\\(|interrupt\\().*")))
                .check(CLASSES.get("sdk/protocol"));
    }

    @Test
    void theSettlementAndTheKindsHaveNoInputOutputOrClock() {
        noClasses()
                .that()
                .resideInAnyPackage("org.evo4j.client.settle", "org.evo4j.kind..")
                .should()
                .dependOnClassesThat(
                        named(
                                "(io\\.grpc|java\\.(sql|nio(?!\\.charset)|util\\.concurrent|util\\.random))\\..*|org\\.evo4j\\.(TimeSource|client\\.(Author|(delivery|engine|node|nonce|prepare|read|state)\\..*))"))
                .orShould()
                .callMethodWhere(DescribedPredicate.describe(
                        "read a clock",
                        call -> call.getTarget()
                                .getFullName()
                                .matches("java\\..*\\.(now|nanoTime|currentTimeMillis)\\(.*")))
                .check(CLASSES.get("sdk/client"));
    }

    @Test
    void theBroadcasterNeverSignsOrEncodes() {
        noClasses()
                .that(named("org\\.evo4j\\.client\\.((delivery|settle)\\..*|Broadcaster)"))
                .should()
                .dependOnClassesThat(
                        named("org\\.evo4j\\.(signing\\..*|client\\.Author|client\\.prepare\\..*|kind\\.WriteContext)"))
                .orShould()
                .accessTargetWhere(DescribedPredicate.describe(
                        "make a transition",
                        access -> access.getTarget()
                                .getFullName()
                                .matches(".*\\.(SignedTransition\\.of|signableBytes|UnsignedWrite\\.build\\w*)\\(.*")))
                .check(CLASSES.get("sdk/client"));
    }

    /** The protocol's codecs and the test kit's rules are written apart, and must know the types. */
    @ParameterizedTest
    @ValueSource(strings = {"sdk/client", "sdk/outbox", "sdk/spring", "sdk/cli"})
    void onlyTheKindsTestATransitionsType(String module) {
        noClasses()
                .that()
                .resideOutsideOfPackages("org.evo4j.kind.document", "org.evo4j.kind.contract")
                .should()
                .dependOnClassesThat(
                        named(
                                "org\\.evo4j\\.(transition\\.(TransitionKind|DocumentTransition|DocumentAction|Contract\\w+)|draft\\.Draft[A-Z]\\w+)(\\$.*)?"))
                .check(CLASSES.get(module));
    }

    @Test
    void theOutboxReachesItsClientThroughOneInterface() throws IOException {
        Set<String> hidden = internalPackages("sdk/client");
        // The settlement and the kinds are values and pure rules, which both sides share.
        hidden.removeIf(name -> name.matches("org\\.evo4j\\.(client\\.(spi|settle)|kind.*)"));

        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(hidden.toArray(String[]::new))
                .check(CLASSES.get("sdk/outbox"));
        assertThat(CLASSES.get("sdk/client").stream()
                        .flatMap(type -> type.getFields().stream())
                        .filter(field -> field.getModifiers().contains(JavaModifier.STATIC)))
                .as("no static back door")
                .isNotEmpty()
                .allMatch(field -> field.getModifiers().contains(JavaModifier.FINAL));
    }

    @ParameterizedTest
    @ValueSource(strings = {"sdk/protocol", "sdk/client", "sdk/outbox", "sdk/testkit"})
    void internalPackagesHaveNoCycles(String module) throws IOException {
        Set<String> internal = internalPackages(module);
        slices().matching("org.evo4j.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        DescribedPredicate.describe(
                                "are public", (JavaClass type) -> !internal.contains(type.getPackageName())),
                        DescribedPredicate.alwaysTrue())
                .check(CLASSES.get(module));
    }

    @Test
    void onlyTheMetricsPackagesNeedMicrometer() {
        for (String module : List.of("sdk/client", "sdk/outbox")) {
            noClasses()
                    .that()
                    .resideOutsideOfPackage("org.evo4j.*.metrics")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage("io.micrometer..", "org.evo4j.*.metrics")
                    .check(CLASSES.get(module));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sdk/protocol", "sdk/client", "sdk/outbox", "sdk/testkit"})
    void aModuleExportsExactlyItsPublicPackages(String module) throws IOException {
        ModuleDescriptor descriptor = ModuleDescriptor.read(
                ByteBuffer.wrap(Files.readAllBytes(classes(module).resolve("module-info.class"))));
        Set<String> expected = packages(module);
        expected.removeAll(internalPackages(module));
        assertThat(descriptor.exports().stream()
                        .filter(export -> !export.isQualified())
                        .map(ModuleDescriptor.Exports::source))
                .containsExactlyInAnyOrderElementsOf(expected);
    }

    @Test
    void javadocAndTheApiCheckLeaveOutExactlyTheInternalPackages() throws IOException {
        Set<String> internal = new TreeSet<>();
        for (String module : List.of("sdk/protocol", "sdk/client", "sdk/outbox", "sdk/testkit")) {
            internal.addAll(internalPackages(module));
        }
        String listed = Files.readString(Checkout.root().resolve("pom.xml")).split("</?internal.packages>", -1)[1];
        assertThat(listed.split(",", -1))
                .as("internal.packages in pom.xml")
                .containsExactlyInAnyOrderElementsOf(internal);
    }
}
