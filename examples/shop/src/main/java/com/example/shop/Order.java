package com.example.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Optional;
import java.util.UUID;
import org.evo4j.Identifier;
import org.jspecify.annotations.Nullable;

@Entity(name = "ShopOrder")
@Table(name = "orders")
class Order {
    @Id
    private UUID id;

    private String item;
    private int quantity;
    private @Nullable String receiptId;

    protected Order() {}

    Order(UUID id, String item, int quantity) {
        this.id = id;
        this.item = item;
        this.quantity = quantity;
    }

    UUID id() {
        return id;
    }

    String item() {
        return item;
    }

    int quantity() {
        return quantity;
    }

    Optional<Identifier> receiptId() {
        return Optional.ofNullable(receiptId).map(Identifier::parse);
    }

    void setReceiptId(Identifier id) {
        receiptId = id.toString();
    }
}
