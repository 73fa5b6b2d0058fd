package org.evo4j.cli.identity;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.WordsOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WalletSearch;
import org.evo4j.client.WalletSearch.OwnAddress;
import org.evo4j.client.WalletSearch.OwnIdentity;
import org.evo4j.identity.Chain;
import org.evo4j.keys.Wallet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code evo4j identity list}. */
@Command(
        description = "Find the identities and the funded addresses of a wallet's words.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j identity list --network testnet --mnemonic-file words.txt")
final class ListCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Mixin
    WordsOptions words;

    ListCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {

        Wallet wallet = words.wallet(terminal, Chain.of(network.network()));
        try (PlatformClient client = network.client(terminal).build()) {
            WalletSearch search = WalletSearch.of(client, wallet);
            List<Map<String, Object>> found = Stream.concat(
                            search.identities().stream().map(ListCommand::json),
                            search.addresses().stream()
                                    .filter(own -> own.info().balance() != 0)
                                    .map(own -> json(own, wallet.chain())))
                    .toList();
            found.forEach(terminal::result);
            if (found.isEmpty()) {
                terminal.say("These words own nothing on " + client.network()
                        + ". If they should, check the passphrase. To begin, fund " + Funding.firstAddress(wallet));
            }
        } finally {
            wallet.wipe();
        }
        return Exit.DONE.code();
    }

    private static Map<String, Object> json(OwnIdentity own) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("identityId", own.identity().id());
        json.put("account", own.account());
        json.put("balance", own.identity().balance());
        return json;
    }

    private static Map<String, Object> json(OwnAddress own, Chain chain) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("platformAddress", own.key().platformAddress().toText(chain));
        json.put("path", own.key().path());
        json.put("balance", own.info().balance());
        return json;
    }
}
