"""The trained model as the program runs it: an eight-bit encoder, and a head in numpy."""

import tempfile
from pathlib import Path

import numpy as np
import torch
from ctranslate2.specs import common_spec, transformer_spec

from bracketlab.core.checking import builtin_rules
from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.fusion.encoder.encoder import ENGINE_FILES, KIND
from bracketlab.core.fusion.encoder.head import EDGE_SIZE, EncoderNetwork
from bracketlab.core.recipes.parser.encoders import Student
from bracketlab.core.recipes.parser.treebanks import TAGS


def encoder_model(trained: Student) -> ModelFile:
    """Hints of case and tag take the place of BERT's segment embeddings, a row for each pair."""
    config, embeddings = trained.encoder.config, trained.encoder.embeddings
    layers = transformer_spec.TransformerEncoderSpec(
        config.num_hidden_layers,
        config.num_attention_heads,
        pre_norm=False,
        activation=common_spec.Activation.GELU,
        layernorm_embedding=True,
        num_source_embeddings=2,
        embeddings_merge=common_spec.EmbeddingsMerge.ADD,
    )
    layers.scale_embeddings = False
    hints = (trained.tag_hints.weight[:, None] + trained.case_hints.weight).flatten(0, 1)
    layers.embeddings[0].weight = embeddings.word_embeddings.weight.detach()
    layers.embeddings[1].weight = (hints + embeddings.token_type_embeddings.weight[0]).detach()
    layers.position_encodings.encodings = embeddings.position_embeddings.weight.detach()
    norms = [(layers.layernorm_embedding, embeddings.LayerNorm)]
    for spec, layer in zip(layers.layer, trained.encoder.encoder.layer, strict=True):
        heads, mixing = layer.attention.self, layer.attention.output
        for linear, parts in (
            (spec.self_attention.linear[0], [heads.query, heads.key, heads.value]),
            (spec.self_attention.linear[1], [mixing.dense]),
            (spec.ffn.linear_0, [layer.intermediate.dense]),
            (spec.ffn.linear_1, [layer.output.dense]),
        ):
            linear.weight = torch.cat([part.weight for part in parts]).detach()
            linear.bias = torch.cat([part.bias for part in parts]).detach()
        norms.append((spec.self_attention.layer_norm, mixing.LayerNorm))
        norms.append((spec.ffn.layer_norm, layer.output.LayerNorm))
    for spec, norm in norms:
        spec.gamma, spec.beta = norm.weight.detach(), norm.bias.detach()

    whole = transformer_spec.TransformerEncoderModelSpec(layers)
    whole.register_vocabulary(trained.word_pieces.vocabulary)
    whole.config.unk_token, whole.config.layer_norm_epsilon = "[UNK]", config.layer_norm_eps
    whole.validate()
    whole.optimize(quantization="int8")
    with tempfile.TemporaryDirectory() as folder:
        whole.save(folder)
        model = ModelFile(KIND, {name: Path(folder, name).read_bytes() for name in ENGINE_FILES})
    model.put_json("tags.json", TAGS)
    return model


def head(trained: Student, encoder_name: str) -> EncoderNetwork:
    edges = [trained.span_start.weight, trained.span_end.weight]
    edges += trained.label_hidden.weight.chunk(2, dim=1)
    biases = [trained.span_start.bias, trained.span_end.bias, trained.label_hidden.bias]
    tensors = {
        "edges": torch.cat(edges).T,
        "edges_bias": torch.cat([*biases, torch.zeros(EDGE_SIZE)]),
        "bilinear": trained.bilinear,
        "width_scores": trained.width_scores,
        "opening_shapes": trained.opening_shapes,
        "closing_shapes": trained.closing_shapes,
        "label_widths": trained.label_widths,
        "chains": trained.label_output.weight.T,
        "chains_bias": trained.label_output.bias,
        "tags": trained.tag_output.weight.T,
        "tags_bias": trained.tag_output.bias,
    }
    weights = {name: np.ascontiguousarray(each.detach().numpy()) for name, each in tensors.items()}
    return EncoderNetwork(encoder_name, list(TAGS), trained.chains, weights, builtin_rules())
