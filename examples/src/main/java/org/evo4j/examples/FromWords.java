package org.evo4j.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Map;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WalletSearch;
import org.evo4j.contract.DocumentType;
import org.evo4j.identity.Chain;
import org.evo4j.identity.Credits;
import org.evo4j.keys.DerivedKey;
import org.evo4j.keys.KeyRole;
import org.evo4j.keys.Mnemonic;
import org.evo4j.keys.Wallet;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.write.CreditRequest;
import org.evo4j.write.IdentityRequest;

/** From new words to an identity, a document and a payment, on a network that loses half its replies. */
public final class FromWords {
    private FromWords() {}

    public static void main(String[] args) throws IOException {
        try (Devnet devnet = Devnet.builder().fault(Fault.LOSE_REPLY, 0.5).start();
                PlatformClient client = PlatformClient.connect(devnet.network())) {
            Wallet wallet = Wallet.of(Mnemonic.generate(12, new SecureRandom()), Chain.of(devnet.network()));
            DerivedKey funded = wallet.key(KeyRole.ADDRESS, 0, 0);
            devnet.setAddressBalance(
                    funded.platformAddress(), Credits.parse("2 DASH")); // on a real network, Dash's bridge does this

            Path file = Files.createTempDirectory("evo4j").resolve("outbox.db");
            Author address = Author.ofAddress(funded.signer(), wallet.identitySigners(0));
            try (Outbox outbox =
                    Outbox.builder(client).sqlite(file).author(address).open()) {
                IdentityRequest create = new IdentityRequest.Create(wallet.newIdentityKeys(0), Credits.parse("1 DASH"));
                System.out.println("identity: "
                        + outbox.submit("identity", Write.of(create, address.id()))
                                .outcome()
                                .label());
            }

            // From here on the words are enough.
            Author me = WalletSearch.of(client, wallet).identities().get(0).author();
            Identifier friend = devnet.addIdentity(0).id();
            try (Outbox outbox = Outbox.builder(client)
                    .sqlite(file)
                    .author(me)
                    .soleWriterOf(me.id())
                    .open()) {
                DocumentType notes = devnet.contract().documentType("note");
                Write note = Write.create(notes.newDocument(me.id(), Map.of("message", "hello")));
                Write payment = Write.of(new CreditRequest.Transfer(friend, Credits.parse("0.25 DASH")), me.id());

                System.out.println(
                        "document: " + outbox.submit("hello", note).outcome().label());
                outbox.submit("lunch", payment).outcome();
                System.out.println("payment: "
                        + outbox.submit("lunch", payment).outcome().label()); // the same key pays nothing more
            }
            System.out.println(
                    "the friend has " + Credits.format(client.balance(friend).orElseThrow()));
            Files.delete(file);
            Files.delete(file.getParent());
        }
    }
}
