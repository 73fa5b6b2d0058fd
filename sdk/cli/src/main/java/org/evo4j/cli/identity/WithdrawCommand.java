package org.evo4j.cli.identity;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.evo4j.cli.option.KeyOption;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.outbox.AuthorKeys;
import org.evo4j.cli.outbox.Delivery;
import org.evo4j.cli.outbox.DeliveryOptions;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.identity.Chain;
import org.evo4j.identity.CoreAddress;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.signing.KeyRule;
import org.evo4j.write.CreditRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code evo4j identity withdraw}. */
@Command(
        description = "Turn an identity's credits into Dash at a Core address, exactly once.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = {
            "  evo4j identity withdraw --network testnet --to ADDRESS --credits '1 DASH' \\",
            "      --key march --identity ID --mnemonic-file words.txt --outbox outbox.db"
        })
final class WithdrawCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Option(names = "--to", required = true, paramLabel = "ADDRESS", description = "The Core address.")
    String to;

    @Mixin
    CreditsOption credits;

    @Mixin
    KeyOption key;

    @Mixin
    SignOptions sign;

    @Mixin
    DeliveryOptions delivering;

    WithdrawCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {

        CreditRequest request =
                new CreditRequest.Withdraw(CoreAddress.parse(to.strip(), Chain.of(network.network())), credits.amount);
        Author author = sign.author(terminal, network::network);
        Write write = Write.of(request, author.id()).withOptions(sign.writeOptions());
        try (PlatformClient client = network.client(terminal).build()) {
            AuthorKeys.require(client, author, KeyRule.forPayments());
            try (Delivery delivery = delivering.open(terminal, network, client, List.of(author), List.of())) {
                WriteStatus status = delivery.submit(key.name(), write);
                Map<String, Object> json = delivery.json(status);
                status.outcome()
                        .filter(Outcome.Committed.class::isInstance)
                        .flatMap(outcome -> outcome.transition().withdrawalId())
                        .flatMap(client::withdrawal)
                        .ifPresent(withdrawal -> json.put(
                                "withdrawalStatus", withdrawal.status().name().toLowerCase(Locale.ROOT)));
                terminal.result(json);
                return delivery.exitOf(status).code();
            }
        }
    }
}
