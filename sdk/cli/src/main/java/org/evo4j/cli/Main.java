package org.evo4j.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.cli.contract.ContractCommand;
import org.evo4j.cli.devnet.DemoCommand;
import org.evo4j.cli.devnet.DevnetCommand;
import org.evo4j.cli.identity.IdentityCommand;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.keys.KeysCommand;
import org.evo4j.cli.name.NameCommand;
import org.evo4j.cli.outbox.OutboxCommand;
import org.evo4j.cli.outbox.PayCommand;
import org.evo4j.cli.outbox.SendCommand;
import org.evo4j.cli.read.DecodeCommand;
import org.evo4j.cli.read.QueryCommand;
import org.evo4j.cli.read.StatusCommand;
import org.evo4j.cli.read.VerifyCommand;
import org.evo4j.cli.terminal.Screens;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.cli.token.TokenCommand;
import org.evo4j.cli.write.BroadcastCommand;
import org.evo4j.cli.write.PrepareCommand;
import org.evo4j.cli.write.RetryCommand;
import org.evo4j.cli.write.WaitCommand;
import org.evo4j.name.Name;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Parses a command line and runs it. */
@Command(
        name = "evo4j",
        synopsisSubcommandLabel = "COMMAND",
        description = "Writes to Dash Platform exactly once, and checks every answer's proof.",
        footerHeading = "%n",
        footer = {
            "Results are JSON on standard output, one object a line.",
            "A file evo4j.conf can stand in for --network, --contract, --type, --identity, --key-file, --mnemonic-file and --outbox, with lines such as: network = testnet",
            "Exit codes: 0 all done, 1 refused or failed, 2 wrong usage, 3 still pending.",
            "",
            "Examples:",
            "  evo4j demo",
            "  evo4j devnet > devnet.json &",
            "  evo4j status --network devnet.json",
            "  evo4j help send"
        })
public final class Main {
    private static final List<String> COMMANDS = List.of(
            "demo",
            "devnet",
            "keys",
            "prepare",
            "broadcast",
            "wait",
            "retry",
            "send",
            "pay",
            "identity",
            "token",
            "name",
            "outbox",
            "query",
            "contract",
            "decode",
            "verify",
            "status",
            "completion");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    public static void main(String[] args) {
        ShortProcess.begin(args);
        Terminal terminal = new Terminal(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                System.getenv(),
                Screens::of);
        int code = run(terminal, args);
        ShortProcess.end();
        System.exit(code);
    }

    /** Runs one command line and returns its exit code. */
    public static int run(Terminal terminal, String... args) {
        terminal.hideSecretsOf(args);
        try {
            CommandLine.ParseResult parsed = parse(terminal, withoutHelpCommand(args));
            requireKnownCommand(parsed);
            if (Arrays.stream(args).anyMatch(arg -> arg.indexOf('\uFFFD') >= 0)) {
                throw new UsageException("an argument has characters that this locale cannot hold; set LC_ALL=C.UTF-8");
            }
            return new CommandLine.RunLast().execute(parsed);
        } catch (ParameterException e) {
            return ErrorReporter.wrongUsage(terminal, e);
        } catch (CommandLine.ExecutionException e) {
            return ErrorReporter.failure(terminal, Objects.requireNonNullElse(e.getCause(), e));
        } catch (RuntimeException | OutOfMemoryError e) {
            return ErrorReporter.failure(terminal, e);
        }
    }

    private static CommandLine.ParseResult parse(Terminal terminal, String[] args) {
        try {
            return parser(terminal, args).parseArgs(args);
        } catch (MissingParameterException missing) {
            String[] complete = Defaults.complete(terminal, args, missing);
            if (complete.length == args.length) {
                throw missing;
            }
            return parse(terminal, complete);
        }
    }

    private static String[] withoutHelpCommand(String[] args) {
        return args.length > 0 && args[0].equals("help")
                ? Stream.concat(Arrays.stream(args).skip(1), Stream.of("--help"))
                        .distinct()
                        .toArray(String[]::new)
                : args;
    }

    /** Beside --help, the parser lets anything pass. */
    private static void requireKnownCommand(CommandLine.ParseResult parsed) {
        for (CommandLine command : parsed.asCommandLineList()) {
            if (!command.getSubcommands().isEmpty()
                    && !command.getUnmatchedArguments().isEmpty()) {
                throw new CommandLine.UnmatchedArgumentException(command, command.getUnmatchedArguments());
            }
        }
    }

    /** Reflection over every command would take longer than most of them run, so only the named one is loaded. */
    private static CommandLine parser(Terminal terminal, String[] args) {
        CommandLine parser = new CommandLine(new Main());
        boolean named = args.length > 0 && COMMANDS.contains(args[0]) && !args[0].equals("completion");
        for (String name : named ? List.of(args[0]) : COMMANDS) {
            parser.addSubcommand(name, command(name, terminal));
        }
        parser.getCommandSpec().version("evo4j " + Main.class.getPackage().getImplementationVersion());
        return parser.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(terminal.helpWriter())
                .registerConverter(Duration.class, Arguments::duration)
                .registerConverter(Identifier.class, Arguments::identifier)
                .registerConverter(Instant.class, Arguments::time)
                .registerConverter(Name.class, Arguments::name);
    }

    private static Object command(String name, Terminal terminal) {
        return switch (name) {
            case "demo" -> new DemoCommand(terminal);
            case "devnet" -> new DevnetCommand(terminal);
            case "keys" -> KeysCommand.with(terminal);
            case "prepare" -> new PrepareCommand(terminal);
            case "broadcast" -> new BroadcastCommand(terminal);
            case "wait" -> new WaitCommand(terminal);
            case "retry" -> new RetryCommand(terminal);
            case "send" -> new SendCommand(terminal);
            case "pay" -> new PayCommand(terminal);
            case "identity" -> IdentityCommand.with(terminal);
            case "token" -> TokenCommand.with(terminal);
            case "name" -> NameCommand.with(terminal);
            case "outbox" -> new OutboxCommand(terminal);
            case "query" -> new QueryCommand(terminal);
            case "contract" -> ContractCommand.with(terminal);
            case "decode" -> new DecodeCommand(terminal);
            case "verify" -> new VerifyCommand(terminal);
            case "status" -> new StatusCommand(terminal);
            case "completion" -> new Completion();
            default -> throw new IllegalArgumentException(name);
        };
    }

    @Command(
            description = "Print a completion script for bash or zsh.",
            footerHeading = "%nExample:%n",
            footer = "  source <(evo4j completion)")
    private static final class Completion implements Runnable {
        @Spec
        CommandSpec spec;

        @Override
        public void run() {
            PrintWriter out = spec.commandLine().getOut();
            out.print(AutoComplete.bash("evo4j", spec.root().commandLine()));
            out.flush();
        }
    }
}
