package org.evo4j.examples;

import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RefusedException;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.plan.ContractDelta;
import org.evo4j.plan.ContractPlan;
import org.evo4j.testkit.Devnet;
import org.evo4j.value.Json;

/** A contract's life: publish it with a reference, be refused a dangling one, update it from a delta, and sell a document. */
public final class Marketplace {
    private static final String GALLERY = """
            {"artwork": {
              "type": "object",
              "tradeMode": 1,
              "properties": {
                "title": {"type": "string", "maxLength": 63, "position": 0},
                "artist": {"type": "identifier", "refersTo": {"type": "identity"}, "position": 1}
              },
              "required": ["title", "artist"],
              "additionalProperties": false
            }}""";

    private static final String REVIEW = """
            {"type": "object",
             "properties": {"text": {"type": "string", "maxLength": 280, "position": 0}},
             "additionalProperties": false}""";

    private static final long PRICE = 5_000_000;

    record Artwork(String title, Identifier artist) {}

    private Marketplace() {}

    public static void main(String[] args) {
        try (Devnet devnet = Devnet.builder().start();
                PlatformClient client = PlatformClient.connect(devnet.network())) {
            Author seller =
                    new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            Author buyer =
                    new Author(devnet.identity(1).id(), devnet.identity(1).signer());

            DataContract gallery = DataContract.fromJson(GALLERY);
            System.out.println("publishing for "
                    + ContractPlan.forCreate(gallery, client.latestBlock().protocol())
                            .cost());
            Identifier id = client.contractCreate(gallery, seller)
                    .orElseThrow()
                    .transition()
                    .contractId();
            DocumentType artworks = client.contract(id).documentType("artwork");

            try {
                Identifier nobody = Identifier.of(new byte[Identifier.SIZE]);
                client.documentCreate(artworks.newDocument(seller.id(), new Artwork("Forgery", nobody)), seller);
            } catch (RefusedException e) {
                System.out.println("refused at no cost: " + e.error().kind());
            }

            ContractDelta delta = ContractDelta.builder(client.contract(id))
                    .newDocumentType("review", Json.parse(REVIEW))
                    .description("Art for sale")
                    .build();
            client.contractUpdate(delta, seller).orElseThrow();
            System.out.println("updated to version "
                    + client.fetchContract(id).orElseThrow().version());

            Document artwork = artworks.newDocument(seller.id(), new Artwork("Harbour at dawn", seller.id()));
            Identifier artworkId =
                    client.documentCreate(artwork, seller).orElseThrow().documentId();
            client.documentSetPrice(client.document(artworks, artworkId).orElseThrow(), PRICE, seller)
                    .orElseThrow();
            client.documentPurchase(client.document(artworks, artworkId).orElseThrow(), PRICE, buyer)
                    .orElseThrow();

            Document sold = client.document(artworks, artworkId).orElseThrow();
            System.out.println(sold.as(Artwork.class).title() + " belongs to the "
                    + (sold.ownerId().equals(buyer.id()) ? "buyer" : "seller"));
        }
    }
}
