package org.evo4j.cli.token;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.evo4j.Identifier;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.identity.Credits;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenChange;
import org.evo4j.token.TokenPrice;
import org.evo4j.token.TokenType;
import org.evo4j.value.Json;
import org.evo4j.write.TokenRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that write a token, each with what is particular to it. */
final class WriteCommands {
    private WriteCommands() {}

    static void addTo(CommandLine token, Terminal terminal) {
        token.addSubcommand("mint", new Mint(terminal))
                .addSubcommand("burn", new Burn(terminal))
                .addSubcommand("buy", new Buy(terminal))
                .addSubcommand("claim", new Claim(terminal))
                .addSubcommand("set-price", new SetPrice(terminal))
                .addSubcommand("configure", new Configure(terminal));
        add(token, "freeze", "Keep an identity from spending it.", new OnIdentity(terminal, TokenAction.Freeze::new));
        add(token, "unfreeze", "End a freeze.", new OnIdentity(terminal, TokenAction.Unfreeze::new));
        add(
                token,
                "destroy",
                "Destroy all of a frozen balance.",
                new OnIdentity(terminal, TokenAction.DestroyFrozenFunds::new));
        add(token, "pause", "Stop all transfers.", new SetPaused(terminal, true));
        add(token, "resume", "Let transfers go on.", new SetPaused(terminal, false));
    }

    private static void add(CommandLine token, String name, String description, WriteCommand command) {
        CommandLine parser = new CommandLine(command);
        parser.getCommandSpec().usageMessage().description(description);
        token.addSubcommand(name, parser);
    }

    private abstract static class SupplyChange extends ManagingCommand {
        @Mixin
        AmountOptions amount;

        SupplyChange(Terminal terminal) {
            super(terminal);
        }

        @Override
        Optional<AmountOptions> amount() {
            return Optional.of(amount);
        }
    }

    @Command(description = "Make new tokens.")
    private static final class Mint extends SupplyChange {
        @Option(names = "--to", paramLabel = "ID", description = "Who gets them. Default: the token's own destination.")
        @Nullable
        Identifier to;

        Mint(Terminal terminal) {
            super(terminal);
        }

        @Override
        TokenAction action(long units) {
            return new TokenAction.Mint(Optional.ofNullable(to), units);
        }
    }

    @Command(description = "Destroy some of your own tokens.")
    private static final class Burn extends SupplyChange {
        Burn(Terminal terminal) {
            super(terminal);
        }

        @Override
        TokenAction action(long units) {
            return new TokenAction.Burn(units);
        }
    }

    @Command(description = "Buy new tokens from the contract's owner.")
    private static final class Buy extends WriteCommand {
        @Mixin
        AmountOptions amount;

        @Option(
                names = "--max-credits",
                required = true,
                paramLabel = "CREDITS",
                description = "The most to pay for all of them: whole credits, or such as '0.25 DASH'.")
        String maxCredits;

        Buy(Terminal terminal) {
            super(terminal);
        }

        @Override
        Optional<AmountOptions> amount() {
            return Optional.of(amount);
        }

        @Override
        TokenRequest request(TokenType type, long units) {
            return TokenRequest.of(type, new TokenAction.Purchase(units, credits(maxCredits)));
        }
    }

    @Command(description = "Take what a distribution owes you.")
    private static final class Claim extends WriteCommand {
        @Parameters(paramLabel = "DISTRIBUTION", description = "pre-programmed, perpetual or once-per-identity.")
        String distribution;

        @Mixin
        NoteOption note;

        Claim(Terminal terminal) {
            super(terminal);
        }

        @Override
        TokenRequest request(TokenType type, long units) {
            TokenAction.Distribution claimed = Arrays.stream(TokenAction.Distribution.values())
                    .filter(each -> each.name().replace('_', '-').equalsIgnoreCase(distribution))
                    .findFirst()
                    .orElseThrow(() ->
                            new UsageException("a distribution is pre-programmed, perpetual or once-per-identity"));
            return note.applyTo(TokenRequest.of(type, new TokenAction.Claim(claimed)));
        }
    }

    @Command(description = "Offer the token for sale, or end the offer. A price is for each indivisible unit.")
    private static final class SetPrice extends ManagingCommand {
        @ArgGroup(multiplicity = "1")
        Offer offer;

        static final class Offer {
            @Option(names = "--unit-price", paramLabel = "CREDITS", description = "One price for any amount.")
            @Nullable
            String flat;

            @Option(
                    names = "--tier",
                    paramLabel = "UNITS=CREDITS",
                    description = "Or, repeated, the price from so many units on.")
            List<String> tiers = new ArrayList<>();

            @Option(names = "--not-for-sale", description = "Or none.")
            boolean none;
        }

        SetPrice(Terminal terminal) {
            super(terminal);
        }

        @Override
        TokenAction action(long units) {
            Map<Long, Long> tiers = new TreeMap<>();
            for (String tier : offer.tiers) {
                String[] parts = tier.split("=", 2);
                if (parts.length < 2 || !parts[0].matches("\\d{1,18}")) {
                    throw new UsageException(
                            "--tier is such as 10=25, for 25 credits a unit from 10 units on; not '" + tier + "'");
                }
                if (tiers.put(Long.parseLong(parts[0]), credits(parts[1])) != null) {
                    throw new UsageException("--tier has two prices from " + parts[0] + " units on; give one");
                }
            }
            return new TokenAction.SetPrice(
                    offer.none
                            ? Optional.empty()
                            : Optional.of(
                                    offer.flat == null ? TokenPrice.of(tiers) : TokenPrice.of(credits(offer.flat))));
        }
    }

    @Command(description = "Change one of the token's settings, which raises its contract's version.")
    private static final class Configure extends ManagingCommand {
        @Parameters(
                index = "0",
                paramLabel = "SETTING",
                description = "Such as maxSupply. A wrong name lists them all.")
        String setting;

        @Parameters(index = "1", paramLabel = "JSON", description = "Its value, as in a contract; null clears it.")
        String value;

        Configure(Terminal terminal) {
            super(terminal);
        }

        @Override
        TokenAction action(long units) {
            // A word or an id needs no quotes, which a shell would remove.
            boolean bare = value.matches("(?!null$|true$|false$)\\w*[A-Za-z]\\w*");
            return new TokenAction.ConfigUpdate(TokenChange.of(setting, bare ? value : Json.parse(value)));
        }
    }

    private static final class OnIdentity extends ManagingCommand {
        private final Function<Identifier, TokenAction> action;

        @Parameters(paramLabel = "HOLDER", description = "The identity whose balance it is.")
        Identifier holder;

        OnIdentity(Terminal terminal, Function<Identifier, TokenAction> action) {
            super(terminal);
            this.action = action;
        }

        @Override
        TokenAction action(long units) {
            return action.apply(holder);
        }
    }

    private static final class SetPaused extends ManagingCommand {
        private final boolean paused;

        SetPaused(Terminal terminal, boolean paused) {
            super(terminal);
            this.paused = paused;
        }

        @Override
        TokenAction action(long units) {
            return new TokenAction.SetPaused(paused);
        }
    }

    /** Unlike a payment, a price may be 0. */
    private static long credits(String text) {
        return text.strip().equals("0") ? 0 : Credits.parse(text);
    }
}
